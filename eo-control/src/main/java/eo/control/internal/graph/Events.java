package eo.control.internal.graph;

import static eo.control.internal.row.Records.isLive;

import eo.control.EOChanges;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextDelegate;
import eo.control.EOEditingContextListener;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.internal.feed.Notice;
import eo.control.internal.report.AfterTheFact;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One context's delegate and listeners, and what they have yet to be told. Nothing is collected while nobody listens. */
public final class Events {
    private static final Logger LOG = LoggerFactory.getLogger(EOEditingContext.class);
    private static final EOEditingContextDelegate NO_DELEGATE = new EOEditingContextDelegate() {};

    /** A listener that edits is told of that too, but one that never stops must not hang the thread. */
    private static final int MAX_ROUNDS = 100;

    private final ObjectGraph graph;
    private EOEditingContextDelegate delegate = NO_DELEGATE;
    private List<EOEditingContextListener> listeners = List.of();

    /** Each changed object, and whether it was live before. */
    private Map<EOGenericRecord, Boolean> changed = Map.of();

    private Set<EOEnterpriseObject> merged = Set.of();

    private Set<String> changedEntities = Set.of();
    private boolean merging;

    Events(ObjectGraph graph) {
        this.graph = graph;
    }

    public void setDelegate(@Nullable EOEditingContextDelegate wanted) {
        delegate = wanted != null ? wanted : NO_DELEGATE;
    }

    <T extends EOEnterpriseObject> EOFetchSpecification<T> willFetch(EOFetchSpecification<T> specification) {
        return delegate.willFetch(graph.context, specification);
    }

    public void willSave() {
        delegate.willSaveChanges(graph.context);
    }

    public void add(EOEditingContextListener listener) {
        listeners = Stream.concat(listeners.stream(), Stream.of(listener)).toList();
    }

    public void remove(EOEditingContextListener listener) {
        listeners = listeners.stream().filter(other -> !other.equals(listener)).toList();
    }

    void willChange(EOGenericRecord object) {
        if (!listeners.isEmpty()) {
            if (changed.isEmpty()) {
                changed = new LinkedHashMap<>();
                graph.family.tellLater(this);
            }
            changed.putIfAbsent(object, isLive(object));
        }
    }

    void merged(EOGenericRecord object) {
        if (!listeners.isEmpty() && (merging || graph.family.isCatchingUp())) {
            if (merged.isEmpty()) {
                merged = new LinkedHashSet<>();
                graph.family.tellLater(this);
            }
            merged.add(object);
        }
    }

    void heard(Notice notice) {
        if (!listeners.isEmpty()) {
            if (changedEntities.isEmpty()) {
                changedEntities = new LinkedHashSet<>();
                graph.family.tellLater(this);
            }
            if (notice instanceof Notice.Row row) {
                changedEntities.add(row.id().entityName());
            } else if (notice instanceof Notice.Entity entity) {
                changedEntities.add(entity.name());
            } else if (notice instanceof Notice.Members list) {
                changedEntities.add(list.toMany().destination().name());
            } else {
                graph.family.coordinator.entities().forEach(entity -> changedEntities.add(entity.name()));
            }
        }
    }

    void whileMerging(Runnable merge) {
        merging = true;
        merge.run();
        merging = false;
        flush();
    }

    public void saveFailed(RuntimeException error) {
        AfterTheFact.run(delegate, () -> delegate.didFailToSave(graph.context, error));
    }

    /** Tells the listeners all that is waiting. */
    public void flush() {
        if (!changedEntities.isEmpty()) {
            Set<String> names = Collections.unmodifiableSet(changedEntities);
            changedEntities = Set.of();
            tell(listener -> listener.changedElsewhere(graph.context, names));
        }
        if (!merged.isEmpty()) {
            List<EOEnterpriseObject> objects = List.copyOf(merged);
            merged = Set.of();
            tell(listener -> listener.objectsMerged(graph.context, objects));
        }
        for (int round = 0; !changed.isEmpty(); round++) {
            Map<EOGenericRecord, Boolean> wasLive = changed;
            changed = Map.of();
            BiFunction<Boolean, Boolean, List<EOEnterpriseObject>> those = (before, now) -> wasLive.keySet().stream()
                    .filter(object -> before.equals(wasLive.get(object)) && isLive(object) == now)
                    .map(EOEnterpriseObject.class::cast)
                    .toList();
            EOChanges changes =
                    new EOChanges(those.apply(false, true), those.apply(true, true), those.apply(true, false));
            if (round == MAX_ROUNDS) {
                LOG.error("The listeners of {} keep editing. They are not told of their last edits.", graph.context);
            } else if (!isEmpty(changes)) {
                tell(listener -> listener.objectsChanged(graph.context, changes));
            }
        }
    }

    /** What a save is about to store, or null if nobody listens. */
    public @Nullable EOChanges pendingChanges() {
        return listeners.isEmpty()
                ? null
                : new EOChanges(
                        graph.context.insertedObjects(),
                        graph.context.updatedObjects(),
                        graph.context.deletedObjects());
    }

    public void saved(EOChanges changes) {
        if (!isEmpty(changes)) {
            tell(listener -> listener.objectsSaved(graph.context, changes));
        }
    }

    private static boolean isEmpty(EOChanges changes) {
        return changes.inserted().isEmpty()
                && changes.updated().isEmpty()
                && changes.deleted().isEmpty();
    }

    private void tell(Consumer<EOEditingContextListener> news) {
        for (EOEditingContextListener listener :
                graph.isDiscarded() ? List.<EOEditingContextListener>of() : listeners) {
            AfterTheFact.run(listener, () -> news.accept(listener));
        }
    }
}
