package eo.test.schema;

import static eo.test.fixture.Library.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Parties;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExistingSchemaTest extends OnEveryDatabase {
    @Test
    void anImportedModelHasTheRelationshipsAndCanSave() {
        eo.sql("create table loose(x int)");
        EOModel model = EOModel.fromDatabase(eo.dataSource());
        assertThat(model.warnings()).anyMatch(warning -> warning.contains("loose has no key"));
        Library.asPeer(
                closedLater(EOStack.builder()
                        .model(model)
                        .dataSource(eo.dataSource())
                        .checkSchema(true)),
                ec -> {
                    EOEnterpriseObject emma = find(ec, "Book", 1);
                    assertThat(Stream.of("author.name", "tags.code", "reviews.stars", "author.authorsByMentor.name")
                                    .map(emma::valueForKeyPath))
                            .containsExactly("Austen", List.of("classic"), List.of(5, 2), List.of("Bronte"));
                    insert(ec, "Book", "title", "New", "tags", List.of(find(ec, "Tag", "poem")));
                });
        assertThat(stored("select count(*) from book_tag")).isEqualTo(4L);
    }

    @Test
    void theCheckListsEachDifference(EOStack library) {
        assertThat(library.schemaDifferences()).isEmpty();
        eo.sql(
                "create table thing(id int primary key, name varchar(5), size_of varchar(5), strict_one int not null, extra int not null)");
        EOModel model = EOModel.builder("Own")
                .entity("Absent", e -> e.primaryKey("id", Long.class).sequence("absent_seq"))
                .entity("Thing", e -> {
                    e.primaryKey("id", Integer.class).identity();
                    e.attribute("name", String.class).width(9);
                    Stream.of("sizeOf", "strictOne", "gone").forEach(key -> e.attribute(key, Integer.class));
                })
                .build();
        assertThat(catchThrowable(() -> EOStack.builder()
                                .model(model)
                                .dataSource(eo.dataSource())
                                .checkSchema(true)
                                .build())
                        .getMessage()
                        .toLowerCase(Locale.ROOT))
                .contains(
                        "table absent is missing",
                        database == Database.MYSQL ? "absent: " : "absent_seq is missing",
                        "no identity",
                        "width of 5",
                        "does not hold integer",
                        "model allows null",
                        "thing.gone is missing",
                        "thing.extra needs a value");
    }

    @Test
    void thePrintedSchemaRunsAndMatches() {
        EOModelGroup group =
                EOModelGroup.of(Parties.addTo(EOModel.builder("Own")).build());
        group.ddlFor(database.product()).forEach(eo::sql);
        assertThat(closedLater(EOStack.builder().models(group).dataSource(eo.dataSource()))
                        .schemaDifferences())
                .isEmpty();
    }

    @Test
    void derivedAttributesAndFormatsAreComputedByTheDatabase() {
        EOEditingContext ec = contextOf(model -> model.entity("Line", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("unitPrice", Integer.class).formats("%P - 100", "%P + 100");
            e.attribute("twice", Integer.class).derived("unitPrice * 2");
        }));
        EOEnterpriseObject line = insert(ec, "Line", "unitPrice", 3);
        ec.saveChanges();
        line.takeValueForKey(4, "unitPrice");
        ec.saveChanges();
        assertThat(List.of(line.valueForKey("twice"), stored("select unit_price from line")))
                .containsExactly(8, 104);
        assertThat(ec.countWithFetchSpecification(
                        EOFetchSpecification.of("Line").where(EOKey.of("twice").eq(8))))
                .isOne();
        assertThatThrownBy(() -> line.takeValueForKey(1, "twice")).hasMessageContaining("read-only");
    }

    @Test
    void aSmallIdentityKeyIsImportedAsOne() {
        eo.sql("create table small(id smallint "
                + (database.isMySQLFamily() ? "auto_increment" : "generated always as identity")
                + " primary key, n int)");
        Library.asPeer(
                closedLater(EOStack.builder()
                        .model(EOModel.fromDatabase(eo.dataSource()))
                        .dataSource(eo.dataSource())),
                ec -> insert(ec, "Small", "n", 1));
        assertThat(column("select id from small")).containsExactly("1");
    }
}
