package eo.test.graph;

import static eo.test.fixture.Library.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.fixture.RangesCase;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a relationship does not take. */
class RefusedLinksTest extends RangesCase {
    @Test
    void deletedObjectsCannotBeLinked(EOEditingContext ec) {
        EOEnterpriseObject group = find(ec, "Group", 2);
        Range range = range(ec, 1);
        ec.deleteObject(group);
        assertThatThrownBy(() -> add(group, "ranges", range)).hasMessageContaining("is deleted");
        assertThatThrownBy(() -> add(range, "group", group)).hasMessageContaining("is deleted");
        assertThat(ec.updatedObjects()).isEmpty();
    }

    @Test
    void aRefusedValueIsNamedByWhatItIs(EOEditingContext ec) {
        EOEnterpriseObject group = find(ec, "Group", 1);
        assertThatThrownBy(() -> add(group, "ranges", group)).hasMessageContaining("Group[1] is not one");
        assertThatThrownBy(() -> group.takeValueForKey(List.of("text"), "ranges"))
                .hasMessageContaining("this String is not one");
    }
}
