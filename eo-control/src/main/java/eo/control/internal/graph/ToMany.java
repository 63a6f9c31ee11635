package eo.control.internal.graph;

import static eo.control.internal.entity.Relationships.isFlattened;
import static eo.control.internal.graph.GraphAccess.GRAPHS;
import static eo.control.internal.row.Records.entityOf;

import eo.control.EOGenericRecord;
import eo.control.EORelationshipDescription;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The members of one object's to-many. It loads itself. */
public abstract sealed class ToMany permits OneToMany, ManyToMany {
    static final EOGenericRecord[] NONE = {};

    public final EOGenericRecord owner;
    public final EORelationshipDescription relationship;

    private @Nullable LiveList value;

    ToMany(EOGenericRecord owner, EORelationshipDescription relationship) {
        this.owner = owner;
        this.relationship = relationship;
    }

    /** The owner's list, which is made at its first use. */
    public static ToMany listOf(EOGenericRecord owner, EORelationshipDescription toMany) {
        @Nullable ToMany[] lists = GRAPHS.lists(owner);
        if (lists == null) {
            lists = new ToMany[entityOf(owner).toManyRelationships().size()];
            GRAPHS.setLists(owner, lists);
        }
        ToMany list = lists[toMany.index()];
        if (list == null) {
            list = isFlattened(toMany) ? new ManyToMany(owner, toMany) : new OneToMany(owner, toMany);
            lists[toMany.index()] = list;
        }
        return list;
    }

    /** The members, loaded if need be. An array is never written again, so a new one means a change. */
    public abstract EOGenericRecord[] members();

    public int size() {
        return members().length;
    }

    final List<EOGenericRecord> value() {
        if (value == null) {
            value = new LiveList(this);
        }
        return value;
    }

    /** The list that users have by now remembers the members that it had. Later readers get another. */
    public final void replaced(EOGenericRecord[] former) {
        if (value != null && !Arrays.equals(former, members())) {
            value.remember(former);
            value = null;
        }
    }

    @Override
    public final String toString() {
        return owner + "." + relationship;
    }
}
