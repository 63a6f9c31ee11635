package eo.test.save;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOMergePolicy;
import eo.control.EOValidationException;
import eo.test.fixture.ModelCase;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Columns that several to-ones or a key share, as they do a tenant's. */
class SharedColumnsTest extends ModelCase {
    private static final EOModel MODEL = EOModel.builder("Desk")
            .entity("Team", e -> {
                inTenant(e).toMany("tickets", "Ticket", "team");
                e.toMany("notes", "Note", "team");
            })
            .entity("Project", SharedColumnsTest::inTenant)
            .entity("Ticket", e -> {
                inTenant(e).attribute("teamId", Integer.class);
                e.toOne("team", "Team").foreignKey("tenantId", "teamId");
            })
            .entity("Note", e -> {
                keyed(e).attribute("tenantId", Integer.class);
                e.attribute("teamId", Integer.class);
                e.attribute("projectId", Integer.class);
                e.toOne("team", "Team").foreignKey("tenantId", "teamId");
                e.toOne("project", "Project").foreignKey("tenantId", "projectId");
            })
            .entity("Memo", e -> {
                keyed(e).attribute("tenantId", Integer.class).required();
                e.attribute("teamId", Integer.class);
                e.toOne("team", "Team").foreignKey("tenantId", "teamId");
            })
            .build();

    SharedColumnsTest() {
        super(MODEL);
    }

    private static EOEntity.Builder inTenant(EOEntity.Builder e) {
        e.primaryKey("tenantId", Integer.class);
        e.primaryKey("id", Integer.class);
        return e;
    }

    @BeforeEach
    void fill() {
        sql(
                "insert into team (tenant_id, id) values (5, 1), (5, 2), (6, 1)",
                "insert into project (tenant_id, id) values (5, 7), (6, 7)",
                "insert into ticket (tenant_id, id, team_id) values (5, 1, 1)",
                "insert into note (id, tenant_id, team_id, project_id) values (1, 5, 1, 7)",
                "insert into memo (id, tenant_id, team_id) values (1, 5, 1)");
    }

    private String all() {
        return rows("select tenant_id, team_id from ticket") + " "
                + rows("select tenant_id, team_id, project_id from note") + " "
                + rows("select tenant_id, team_id from memo");
    }

    private static EOEnterpriseObject team(EOEditingContext ec, int tenant, int id) {
        return find(ec, "Team", List.of(tenant, id));
    }

    private static void setTeams(EOEditingContext ec, EOEnterpriseObject team) {
        List.of(find(ec, "Ticket", List.of(5, 1)), find(ec, "Note", 1), find(ec, "Memo", 1))
                .forEach(object -> object.takeValueForKey(team, "team"));
    }

    @ParameterizedTest
    @EnumSource
    void aLinkCanBeClearedSetAndChangedWithinItsTenant(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            setTeams(context, null);
            assertThat(find(context, "Note", 1).valueForKeyPath("project.id")).isEqualTo(7);
        });
        assertThat(all()).isEqualTo("5,- 5,-,7 5,-");
        route.save(ec, context -> setTeams(context, team(context, 5, 2)));
        assertThat(all()).isEqualTo("5,2 5,2,7 5,2");
        route.save(ec, context -> setTeams(context, insert(context, "Team", "tenantId", 5, "id", 3)));
        assertThat(all()).isEqualTo("5,3 5,3,7 5,3");
    }

    @ParameterizedTest
    @EnumSource
    void nullifyingKeepsTheTenant(Route route, EOEditingContext ec) {
        sql("update memo set team_id = null");
        route.save(ec, context -> context.deleteObject(team(context, 5, 1)));
        assertThat(all()).isEqualTo("5,- 5,-,7 5,-");
    }

    @Test
    void aLinkCannotChangeAKey(EOEditingContext ec) {
        EOEnterpriseObject ticket = find(ec, "Ticket", List.of(5, 1));
        assertThatThrownBy(() -> ticket.takeValueForKey(team(ec, 6, 1), "team"))
                .hasMessageContaining("would change tenantId");
        ticket.takeValueForKey(insert(ec, "Team", "tenantId", 6, "id", 2), "team");
        assertThatThrownBy(ec::saveChanges)
                .isInstanceOf(EOValidationException.class)
                .hasMessageContaining("team");
        ec.revert();
        assertThatThrownBy(() -> Route.CHILD.save(
                        ec,
                        child -> insert(
                                child,
                                "Ticket",
                                "tenantId",
                                5,
                                "id",
                                2,
                                "team",
                                team(child, 5, 1),
                                "team",
                                team(child, 6, 1))))
                .isInstanceOf(EOValidationException.class)
                .hasMessageContaining("team");
    }

    @Test
    void aNewObjectGetsItsTenantFromALinkOrKeepsTheLinkWhenItIsGivenOne(EOEditingContext ec) {
        EOEnterpriseObject team = insert(ec, "Team", "tenantId", 6, "id", 2);
        insert(ec, "Ticket", "id", 2, "team", team(ec, 6, 1));
        insert(ec, "Ticket", "id", 3, "team", team);
        insert(ec, "Ticket", "id", 4, "team", team, "tenantId", 6);
        ec.saveChanges();
        assertThat(rows("select id, team_id from ticket where tenant_id = 6")).isEqualTo("2,1 3,2 4,2");
    }

    @ParameterizedTest
    @EnumSource
    void linksMoveToAnotherTenantTogetherOrNotAtAll(Route route, EOEditingContext ec) {
        assertThatThrownBy(() -> route.save(
                        ec, context -> find(context, "Note", 1).takeValueForKey(team(context, 6, 1), "team")))
                .isInstanceOf(EOValidationException.class)
                .hasMessageContaining("project");
        route.save(
                ec,
                context ->
                        find(context, "Note", 1).takeValueForKey(find(context, "Project", List.of(6, 7)), "project"));
        assertThat(all()).isEqualTo("5,1 6,1,7 5,1");
    }

    @Test
    void aMergeKeepsEachSidesLink(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        find(ec, "Note", 1).takeValueForKey(null, "project");
        sql("update note set team_id = 2");
        ec.saveChanges();
        assertThat(all()).isEqualTo("5,1 5,2,- 5,1");
    }

    @Test
    void aBulkUpdateKeepsSharedColumnsToo(EOEditingContext ec) {
        for (String entity : List.of("Ticket", "Note")) {
            EOFetchSpecification<?> all = EOFetchSpecification.of(entity);
            assertThatThrownBy(() -> ec.bulkChanges().update(all, Map.of("team", team(ec, 6, 1))))
                    .hasMessageContaining("would change tenantId");
            ec.bulkChanges().update(all, Collections.singletonMap("team", null));
        }
        assertThat(all()).isEqualTo("5,- 5,-,7 5,1");
        ec.bulkChanges().update(EOFetchSpecification.of("Ticket"), Map.of("team", team(ec, 5, 2)));
        EOEnterpriseObject project = find(ec, "Project", List.of(6, 7));
        assertThatThrownBy(() -> ec.bulkChanges()
                        .update(EOFetchSpecification.of("Note"), Map.of("team", team(ec, 5, 1), "project", project)))
                .hasMessageContaining("two values");
        ec.bulkChanges().update(EOFetchSpecification.of("Note"), Map.of("team", team(ec, 6, 1), "project", project));
        assertThat(all()).isEqualTo("5,2 6,1,7 5,1");
    }

    @Test
    void aLinkToAnotherTenantLeavesNothingBehindOnceItIsCleared(EOEditingContext ec) {
        find(ec, "Note", 1).takeValueForKey(team(ec, 6, 1), "team");
        find(ec, "Note", 1).takeValueForKey(null, "team");
        ec.saveChanges();
        assertThat(all()).isEqualTo("5,1 5,-,7 5,1");
    }
}
