package manual.jpa;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;

// @start mapping
@Entity
class Album {
    @Id
    @GeneratedValue
    Long id;

    @Column(length = 160, nullable = false)
    String title;

    @Version
    long version;

    @OneToMany(mappedBy = "album", cascade = CascadeType.REMOVE, orphanRemoval = true)
    List<Track> tracks = new ArrayList<>();
}
// @end
