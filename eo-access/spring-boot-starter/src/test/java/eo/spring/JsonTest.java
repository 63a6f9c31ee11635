package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.Module;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOUnknownKeyException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.json.JsonMapper;

@ParameterizedClass(name = "Jackson {0}")
@ValueSource(ints = {2, 3})
class JsonTest {
    private static final String ANN = "{'full_name':'Ann','born':null,'alsoKnownAs':null";
    private static App app;

    @Parameter
    int jackson;

    @BeforeAll
    static void start() {
        app = App.ofBank();
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private String json(Object value) {
        try {
            String text = jackson == 2
                    ? new ObjectMapper()
                            .registerModule(app.beans.getBean("eoJackson2Module", Module.class))
                            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                            .writeValueAsString(value)
                    : JsonMapper.builder()
                            .addModule(app.beans.getBean("eoJackson3Module", JacksonModule.class))
                            .propertyNamingStrategy(tools.jackson.databind.PropertyNamingStrategies.SNAKE_CASE)
                            .build()
                            .writeValueAsString(value);
            return text.replace('"', '\'');
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void anObjectIsItsVisibleAttributesAndNoFaultFires() {
        app.inTransaction(() -> {
            Bank.Account account = app.account(1);
            long fetches = app.stack().counters().fetches();
            assertThat(json(List.of(account))).isEqualTo("[{'id':-1,'balance':100,'version':1}]");
            assertThat(app.stack().counters().fetches()).isEqualTo(fetches);
            assertThat(json(account.valueForKey("customer"))).isEqualTo(ANN + "}");
        });
    }

    @Test
    void aCopyHasTheRelationshipsThatWereAskedForAndOutlastsTheTransaction() {
        EOJson copy = app.transactions(t -> t.setReadOnly(true))
                .execute(status -> EOJson.of(app.account(1), "customer.accounts", "customer"));
        assertThat(json(copy))
                .startsWith("{'id':-1,'balance':100,'version':1,'customer':" + ANN + ",'accounts':[{")
                .contains("{'id':-2,'balance':200,'version':1}");
        assertThatThrownBy(copy::clear).isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void anObjectAfterItsTransactionSaysWhatToDo() {
        Bank.Account account = app.transactions(t -> {}).execute(status -> app.account(1));
        assertThatThrownBy(() -> json(account)).hasMessageContaining("Return EOJson.of(object)");
    }

    @Test
    void aKeyThatIsMisspeltOrHiddenIsRefused() {
        app.transactions(t -> {}).executeWithoutResult(status -> {
            EOEnterpriseObject unowned = app.current().createAndInsertInstance("Account");
            assertThat(EOJson.listOf(List.of(unowned), "customer.accounts").get(0))
                    .containsEntry("customer", null);
            assertThatThrownBy(() -> EOJson.of(unowned, "customer.acounts")).isInstanceOf(EOUnknownKeyException.class);
            assertThatThrownBy(() -> EOJson.of(app.account(1), "customer.id"))
                    .isInstanceOf(EOUnknownKeyException.class);
            status.setRollbackOnly();
        });
    }

    @Test
    void anIdIsItsKey() {
        app.transactions(t -> {}).executeWithoutResult(status -> {
            assertThat(json(app.account(1).detachedCopy())).contains("'customer':-1");
            assertThatThrownBy(() -> json(
                            app.current().createAndInsertInstance("Account").globalID()))
                    .hasMessageContaining("saveChanges()");
            status.setRollbackOnly();
        });
    }

    @Test
    void sharedObjectsSubEntitiesAndChildrensObjectsAreWrittenToo() {
        EOModel zoo = EOModel.builder("Zoo")
                .entity("Land", e -> {
                    e.shared().primaryKey("id", Long.class);
                    e.attribute("code", String.class);
                })
                .entity("Animal", e -> {
                    e.primaryKey("id", Long.class);
                    e.toOne("land", "Land");
                })
                .entity(
                        "Bird",
                        e -> e.inherits("Animal", EOInheritance.VERTICAL).attribute("span", Integer.class))
                .build();
        try (App own = App.ofBank("h2", beans -> beans.registerBean(EOModelGroup.class, () -> EOModelGroup.of(zoo)))) {
            own.jdbc().update("insert into land values (1, 'nz')");
            own.jdbc().update("insert into animal (id, land_id) values (1, 1)");
            own.jdbc().update("insert into bird (id, span) values (1, 30)");
            own.stack()
                    .sharedEditingContext()
                    .bindObjectsWithFetchSpecification(EOFetchSpecification.of("Land"), "all");
            own.inTransaction(() -> {
                EOEditingContext child = new EOEditingContext(own.current());
                assertThat(json(EOJson.of(child.faultForGlobalID(EOGlobalID.of("Animal", 1)), "land")))
                        .isEqualTo("{'span':30,'land':{'code':'nz'}}");
            });
        }
    }

    record Page(@JsonIgnoreProperties("balance") EOJson account) {}

    public static class Diary extends EOGenericRecord {
        @JsonView(Page.class)
        public Object text() {
            return valueForKey("text");
        }
    }

    @Test
    void whatWasMeantToStayOutIsLeftOutOrRefused() {
        EOModel diaries = EOModel.builder("Diaries")
                .entity(Diary.class, Diary::new, e -> {
                    e.primaryKey("id", Long.class);
                    e.attribute("text", String.class);
                })
                .build();
        try (App own = App.ofBank("h2", beans -> beans.registerBean("diaries", EOModel.class, () -> diaries))) {
            own.inTransaction(() -> {
                Bank.Account account = own.account(1);
                assertThat(json(new Page(EOJson.of(account)))).isEqualTo("{'account':{'id':-1,'version':1}}");
                assertThatThrownBy(() -> EOJson.of(account, "customer.fullName"))
                        .hasMessageContaining("is an attribute");
                assertThatThrownBy(() -> EOJson.of(account, "customer.pin"))
                        .hasMessageContaining("keeps it out of JSON");
                assertThatThrownBy(() -> json(own.current().createAndInsertInstance(Diary.class)))
                        .hasMessageContaining("has @JsonView");
            });
        }
    }
}
