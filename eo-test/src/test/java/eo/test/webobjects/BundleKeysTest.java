package eo.test.webobjects;

import static eo.test.fixture.Library.asPeer;
import static eo.test.fixture.ModelCase.many;
import static eo.test.fixture.OnEveryDatabase.insert;
import static eo.test.webobjects.Plist.DECIMAL;
import static eo.test.webobjects.Plist.DOUBLE;
import static eo.test.webobjects.Plist.TEXT;
import static eo.test.webobjects.Plist.entity;
import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import eo.test.fixture.ModelCase.Route;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.event.Level;

/** The keys that WebObjects and Project Wonder make. */
class BundleKeysTest extends BundleCase {
    private static final String BYTES = "externalType = VARBINARY; valueClassName = NSData; width = ";

    static Stream<String> keyTypes() {
        return Stream.of(
                BYTES + "24;",
                BYTES + "16;",
                BYTES + "12;",
                DOUBLE,
                DECIMAL,
                "externalType = UUID; valueClassName = \"java.util.UUID\";",
                "externalType = VARCHAR; valueClassName = NSString; width = 36;",
                "externalType = VARCHAR; valueClassName = NSString; width = 32;");
    }

    @ParameterizedTest
    @MethodSource("keyTypes")
    void aHiddenKeyIsGeneratedAndLeadsBackAsText(String type) {
        EOStack stack = created(
                entity("Shelf")
                        .key("id", type)
                        .toMany("boxes", "Box", "id", "shelfId", "deleteRule = EODeleteRuleCascade;"),
                entity("Box").key("id", type).hidden("shelfId", type).toOne("shelf", "Shelf", "shelfId", "id"));
        EOEditingContext ec = lockedOn(stack);
        EOEnterpriseObject shelf = insert(ec, "Shelf");
        Route.ASYNCHRONOUS.save(ec, each -> IntStream.range(0, 3).forEach(i -> insert(each, "Box", "shelf", shelf)));

        EOEditingContext other = lockedOn(stack);
        EOEnterpriseObject again =
                other.faultForGlobalID(EOGlobalID.fromText(shelf.globalID().toText(), other));
        assertThat(many(again, "boxes")).hasSize(3);
        other.deleteObject(again);
        other.saveChanges();
        assertThat(rows("select count(*) from box")).containsExactly("0");
    }

    private EOStack boxesWithSequence() {
        onlyOn(Database.H2, Database.POSTGRESQL, Database.MARIADB);
        sql("create sequence box_seq", "create table box (id integer primary key, name varchar(20))");
        return stackOf(load(entity("Box").shown("name", TEXT)));
    }

    private void insertAsWonderDoes() {
        sql("insert into box values ("
                + database.pick("next value for box_seq", "nextval('box_seq')", "next value for box_seq") + ", 'old')");
    }

    @Test
    @Timeout(60)
    void theOldApplicationWritesBesideUs() throws Exception {
        EOStack stack = boxesWithSequence();
        ExecutorService threads = Executors.newFixedThreadPool(3);
        try {
            Callable<Object> old =
                    Executors.callable(() -> IntStream.range(0, 150).forEach(i -> insertAsWonderDoes()));
            Callable<Object> alone = Executors.callable(() -> IntStream.range(0, 30)
                    .forEach(i -> asPeer(
                            stack, ec -> IntStream.range(0, 10).forEach(j -> insert(ec, "Box", "name", "new")))));
            Callable<Object> flushing = Executors.callable(() -> IntStream.range(0, 75)
                    .forEach(i -> asPeer(stack, ec -> {
                        insert(ec, "Box", "name", "new");
                        ec.flushChanges();
                        insert(ec, "Box", "name", "new");
                    })));
            for (Future<Object> done : threads.invokeAll(List.of(old, alone, flushing))) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
        assertThat(rows("select name, count(*) from box group by name order by name"))
                .containsExactly("new 450", "old 150");
    }

    @Test
    void aSequenceThatIsBehindTheRowsCatchesUp() {
        EOStack stack = boxesWithSequence();
        sql("insert into box values (5000, 'loaded')");
        asPeer(stack, ec -> insert(ec, "Box", "name", "new"));
        insertAsWonderDoes();
        assertThat(rows("select name from box order by id")).containsExactly("loaded", "new", "old");
    }

    @Test
    void oneThatIsFarBehindIsPassedOverWithAWarning() {
        EOStack stack = boxesWithSequence();
        sql("insert into box values (2000000000, 'loaded')");
        try (EOLogCapture log = EOLogCapture.of("eo.access", Level.WARN)) {
            asPeer(stack, ec -> insert(ec, "Box", "name", "new"));
            assertThat(log.messages()).isNotEmpty().allMatch(message -> message.contains("far behind the stored keys"));
        }
        assertThat(rows("select id from box where name = 'new'")).containsExactly("2000000001");
    }

    @Test
    void aModelThatIsBuiltInJavaLeavesTheSequenceAlone() {
        boxesWithSequence();
        asPeer(stackOf(model -> model.entity("Box", e -> e.primaryKey("id", Integer.class))), ec -> insert(ec, "Box"));
        sql("delete from box");
        insertAsWonderDoes();
        assertThat(rows("select id from box")).containsExactly("1");
    }
}
