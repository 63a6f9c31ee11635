package manual.jpa;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;

@Entity
class Track {
    @Id
    @GeneratedValue
    Long id;

    String name;
    int plays;

    @Version
    long version;

    @ManyToOne
    Album album;
}
