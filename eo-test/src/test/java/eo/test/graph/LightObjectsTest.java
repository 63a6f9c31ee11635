package eo.test.graph;

import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Threads.onAnotherThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOOptimisticLockException;
import eo.control.EOPlainContext;
import eo.control.EOPlainMapping;
import eo.control.EOSortOrdering;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LightObjectsTest extends OnEveryDatabase {
    private EOEditingContext articles() {
        return contextOf(model -> model.entity("Headline", e -> {
                    e.table("article").primaryKey("id", Integer.class).assigned();
                    IntStream.range(0, 3)
                            .forEach(i -> e.attribute("c" + i, String.class).width(10));
                    e.toOne("desk", "Desk");
                })
                .entity("Article", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    IntStream.range(0, 11)
                            .forEach(i -> e.attribute("c" + i, String.class).width(10));
                    e.version("version");
                    e.toOne("desk", "Desk");
                })
                .entity("Glance", e -> {
                    e.table("article")
                            .withoutUniquing()
                            .primaryKey("id", Integer.class)
                            .assigned();
                    e.attribute("c0", String.class);
                })
                .entity("Desk", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.toMany("articles", "Article", "desk");
                    e.manyToMany("picks", "Tip", "desk_tip").orderedBy("place").uniquePositions();
                })
                .entity("Tip", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.manyToMany("desks", "Desk", "desk_tip");
                }));
    }

    @Test
    void aSaveThroughEitherEntityOfATableRefreshesTheOther() {
        EOEditingContext ec = articles();
        EOEditingContext peer = new EOEditingContext(ec.rootObjectStore());
        EOEnterpriseObject desk = insert(ec, "Desk", "id", 1);
        EOEnterpriseObject headline = insert(ec, "Headline", "id", 1, "c0", "first");
        ec.saveChanges();
        assertThat(eo.statementsDuring(() -> all(ec, "Headline")).get(0).split(",", -1))
                .hasSize(5);
        EOEnterpriseObject article = find(ec, "Article", 1);
        EOEnterpriseObject peers = peer.withLock(() -> find(peer, "Article", 1));
        headline.takeValueForKey(desk, "desk");
        ec.saveChanges();
        assertThat(desk.valueForKey("articles")).isEqualTo(List.of(article));
        assertThat(peer.withLock(() -> peers.valueForKey("version"))).isEqualTo(2L);
        article.takeValueForKey("second", "c0");
        ec.saveChanges();
        assertThat(headline.valueForKey("c0")).isEqualTo("second");
        article.takeValueForKey("x", "c1");
        headline.takeValueForKey("y", "c2");
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("are one row");
        ec.revert();
        ec.deleteObject(headline);
        ec.saveChanges();
        assertThat(desk.valueForKey("articles")).isEqualTo(List.of());
    }

    @Test
    void anEntityWithoutUniquingGivesNewReadOnlyObjects() {
        EOEditingContext ec = articles();
        eo.sql("insert into article(id, c0, version) values (1, 'old', 1)");
        EOEnterpriseObject first = all(ec, "Glance").get(0);
        eo.sql("update article set c0 = 'new'");
        assertThat(List.of(first.valueForKey("c0"), all(ec, "Glance").get(0).valueForKey("c0")))
                .containsExactly("old", "new");
        ec.refreshObject(first);
        assertThat(first.valueForKey("c0")).isEqualTo("new");
        assertThatThrownBy(() -> first.takeValueForKey("x", "c0")).hasMessageContaining("read-only");
        assertThatThrownBy(() -> ec.deleteObject(first)).hasMessageContaining("read-only");
        assertThatThrownBy(() -> insert(ec, "Glance")).hasMessageContaining("read-only");
    }

    @Test
    void anOrderedListKeepsItsOrderThroughAUniqueIndex() {
        EOEditingContext ec = articles();
        EOEditingContext peer = new EOEditingContext(ec.rootObjectStore());
        EOEnterpriseObject desk = insert(ec, "Desk", "id", 1);
        List<EOEnterpriseObject> tips =
                IntStream.range(0, 4).mapToObj(i -> insert(ec, "Tip", "id", i)).toList();
        desk.addObjectToBothSidesOfRelationshipWithKey(tips.get(2), "picks");
        tips.get(0).addObjectToBothSidesOfRelationshipWithKey(desk, "desks");
        desk.addObjectToBothSidesOfRelationshipWithKey(tips.get(1), "picks");
        ec.saveChanges();
        EOEnterpriseObject peers = peer.withLock(() -> find(peer, "Desk", 1));
        assertThat(peer.withLock(() -> peers.valueForKeyPath("picks.id"))).isEqualTo(List.of(2, 0, 1));
        EOEditingContext child = new EOEditingContext(ec);
        find(child, "Desk", 1)
                .takeValueForKey(
                        Stream.of(1, 2, 0).map(id -> find(child, "Tip", id)).toList(), "picks");
        child.saveChanges();
        assertThat(desk.valueForKeyPath("picks.id")).isEqualTo(List.of(1, 2, 0));
        ec.saveChanges();
        assertThat(peer.withLock(() -> peers.valueForKeyPath("picks.id"))).isEqualTo(List.of(1, 2, 0));
        desk.takeValueForKey(List.of(tips.get(3), tips.get(0), tips.get(1)), "picks");
        ec.saveChanges();
        assertThat(column("select concat(place, tip_id) from desk_tip order by place"))
                .containsExactly("03", "10", "21");
    }

    record Name(String name, EOGlobalID mentor) {}

    record Row(EOGlobalID globalID, String title, Name author) {}

    record Stars(int stars) {}

    record Reviewed(String title, List<Stars> reviews, List<EOGlobalID> tags) {}

    record Pages(int pages) {}

    record Endless(Endless mentor) {}

    @Test
    void detachedCopiesNeedNoLockAndRecordsNoObjects(EOEditingContext ec) {
        List<Row> rows = new ArrayList<>();
        eo.assertStatementCount(1, () -> rows.addAll(ec.recordsWithFetchSpecification(Library.BOOKS, Row.class)));
        List<Book> books = ec.objectsWithFetchSpecification(Library.BOOKS);
        assertThat(rows)
                .isEqualTo(
                        books.stream().map(book -> book.detachedCopy(Row.class)).toList())
                .contains(
                        new Row(EOGlobalID.of("Book", 4), "Beowulf", null),
                        new Row(EOGlobalID.of("Book", 3), "Villette", new Name("Bronte", EOGlobalID.of("Author", 1))));
        assertThat(book(ec, 1).detachedCopy(Reviewed.class))
                .isEqualTo(new Reviewed(
                        "Emma", List.of(new Stars(5), new Stars(2)), List.of(EOGlobalID.of("Tag", "classic"))));
        Map<String, Object> copy = book(ec, 1).detachedCopy();
        book(ec, 1).setTitle("later");
        ((byte[]) copy.get("cover"))[0] = 9;
        assertThat(onAnotherThread(
                        () -> copy.get("title") + " " + copy.get("author") + ((byte[]) copy.get("cover"))[0]))
                .isEqualTo("Emma Author[1]1");
        assertThatThrownBy(copy::clear).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> ec.recordsWithFetchSpecification(Library.BOOKS, Pages.class))
                .hasMessageContaining("pages is a primitive");
        assertThatThrownBy(() -> ec.recordsWithFetchSpecification(Library.BOOKS, Reviewed.class))
                .hasMessageContaining("to-many");
        assertThatThrownBy(() -> author(ec, 1).detachedCopy(Endless.class)).hasMessageContaining("contains itself");
    }

    static final class Writer {
        int id;
        String name;
        List<Work> books = new ArrayList<>();
        transient int known;
    }

    static final class Work {
        String title;
        Writer author;
    }

    private static final EOPlainMapping PLAIN = EOPlainMapping.of()
            .with(Writer.class, "Author")
            .with(Work.class, "Book")
            .afterFetch(Writer.class, writer -> writer.known = writer.books.size());

    @Test
    void plainClassesAreFetchedEditedInsertedAndDeleted(EOEditingContext ec) {
        EOPlainContext plain = new EOPlainContext(ec, PLAIN);
        List<Writer> writers = new ArrayList<>();
        eo.assertStatementCount(
                2,
                () -> writers.addAll(plain.fetch(
                        Writer.class, EOFetchSpecification.of("Author").orderBy(EOSortOrdering.ascending("name")))));
        assertThat(writers).extracting(writer -> writer.known).containsExactly(2, 1, 0);
        Writer added = new Writer();
        added.name = "new";
        added.books.add(new Work());
        added.books.get(0).title = "Debut";
        writers.get(0).books.get(1).author = added;
        writers.get(0).books.get(0).title = "Emma II";
        plain.delete(writers.get(1).books.get(0));
        plain.saveChanges();
        assertThat(added.id).isGreaterThan(3);
        assertThat(added.books).hasSize(2).allMatch(work -> work.author == added);
        assertThat(writers).extracting(writer -> writer.books.size()).containsExactly(1, 0, 0);
        assertThat(
                        column(
                                "select concat(name, ' ', title) from book join author on author.id = author_id order by title"))
                .containsExactly("new Debut", "Austen Emma II", "new Persuasion");
    }

    @Test
    void aPlainEditIsCheckedAgainstTheRowThatItWasMadeOn(EOEditingContext ec) {
        EOPlainContext plain = new EOPlainContext(ec, PLAIN);
        Work emma = plain.fetch(Work.class, Library.BOOKS).get(1);
        asPeer(peer -> book(peer, 1).setTitle("theirs"));
        relock(ec);
        emma.title += " II";
        assertThatThrownBy(plain::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        plain.revert();
        assertThat(emma.title).isEqualTo("theirs");
    }

    static final class Counted {
        int pages;
    }

    @Test
    void neitherAFailedFetchNorAStaleDeleteOfPlainObjectsChangesRows(EOEditingContext ec) {
        EOPlainContext plain = new EOPlainContext(ec, PLAIN.with(Counted.class, "Book"));
        assertThatThrownBy(() -> plain.fetch(Counted.class, Library.BOOKS))
                .hasMessageContaining("pages is a primitive");
        plain.saveChanges();
        assertThat(stored("select pages from book where id = 1")).isEqualTo(400);
        Work emma = plain.fetch(Work.class, Library.BOOKS).get(1);
        asPeer(peer -> book(peer, 1).setTitle("theirs"));
        relock(ec);
        plain.delete(emma);
        assertThatThrownBy(plain::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @Test
    void handWrittenTablesAreLeftAlone() {
        eo.sql("create table memo(id int primary key, body varchar(5), extra int default 7 not null)");
        eo.sql("create table other(x int)");
        eo.sql("insert into other values (1)");
        EOEditingContext ec = contextOf(model -> model.entity("Memo", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("body", String.class).width(100);
            e.unique("body");
        }));
        insert(ec, "Memo", "body", "same");
        insert(ec, "Memo", "body", "same");
        ec.saveChanges();
        assertThat(column("select extra from memo union all select x from other"))
                .containsExactlyInAnyOrder("7", "7", "1");
    }
}
