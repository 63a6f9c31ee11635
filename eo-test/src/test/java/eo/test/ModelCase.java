package eo.test;

import static eo.test.Library.find;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOOptimisticLockException;
import eo.control.EOQualifier;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A test with a model of its own, run on each database. Its cache keeps rows for as long as the test runs. */
@ParameterizedClass(name = "{0}")
@MethodSource("eo.test.Database#configured")
abstract class ModelCase {
    /** How a context's edits reach the database. */
    enum Route {
        DIRECT,
        CHILD,
        GRANDCHILD,
        ASYNCHRONOUS;

        /** Does the work in the root or beneath it, and saves all the way. */
        void save(EOEditingContext root, Consumer<EOEditingContext> work) {
            EOEditingContext context = this == CHILD || this == GRANDCHILD ? new EOEditingContext(root) : root;
            context = this == GRANDCHILD ? new EOEditingContext(context) : context;
            work.accept(context);
            for (; context.parentObjectStore() instanceof EOEditingContext parent; context = parent) {
                context.saveChanges();
            }
            if (this == ASYNCHRONOUS) {
                // If it fails, the plain save says why.
                root.saveChangesAsync().exceptionally(failure -> null).join();
            }
            root.saveChanges();
        }
    }

    @Parameter
    Database database;

    @RegisterExtension
    final EOExtension eo;

    ModelCase(EOModel model) {
        eo = EOExtension.forModel(model)
                .withServer(() -> database.url())
                .withSettings(b -> b.snapshotMaxAge(Duration.ofHours(1)));
    }

    static EOEntity.Builder keyed(EOEntity.Builder entity) {
        entity.primaryKey("id", Integer.class).assigned();
        return entity;
    }

    final void sql(String... statements) {
        List.of(statements).forEach(eo::sql);
    }

    /** Values joined by commas, and rows by blanks. A null is a dash. */
    final String rows(String query) {
        return eo.sql(query + " order by 1").stream()
                .map(row -> row.stream()
                        .map(value -> value == null ? "-" : value.toString())
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(" "));
    }

    final void asPeer(Consumer<EOEditingContext> edit) {
        Library.asPeer(eo.stack(), edit);
    }

    final void peerSets(String entity, Object id, String key, Object value) {
        asPeer(peer -> find(peer, entity, id).takeValueForKey(value, key));
    }

    @SuppressWarnings("unchecked")
    static List<EOEnterpriseObject> many(EOEnterpriseObject owner, String key) {
        return (List<EOEnterpriseObject>) owner.valueForKey(key);
    }

    static List<Object> ids(EOEnterpriseObject owner, String key) {
        return many(owner, key).stream().map(member -> member.valueForKey("id")).toList();
    }

    static EOFetchSpecification<EOEnterpriseObject> where(String entity, String format) {
        return EOFetchSpecification.of(entity).where(EOQualifier.qualifierWithQualifierFormat(format));
    }

    static void add(EOEnterpriseObject owner, String key, EOEnterpriseObject member) {
        owner.addObjectToBothSidesOfRelationshipWithKey(member, key);
    }

    static void remove(EOEnterpriseObject owner, String key, EOEnterpriseObject member) {
        owner.removeObjectFromBothSidesOfRelationshipWithKey(member, key);
    }

    static void assertConflict(Runnable save) {
        assertThatThrownBy(save::run).isInstanceOf(EOOptimisticLockException.class);
    }
}
