package eo.spring;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import eo.access.EOModel;
import eo.control.EOGenericRecord;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Pattern;
import java.time.LocalDate;

/** The model of the tests. */
public final class Bank {
    static final EOModel MODEL = EOModel.builder("Bank")
            .entity(Customer.class, Customer::new, e -> {
                e.primaryKey("id", Long.class);
                e.attribute("fullName", String.class).width(20).required();
                e.attribute("born", LocalDate.class);
                e.attribute("pin", String.class);
                e.attribute("secret", String.class);
                e.attribute("staffRemark", String.class);
                e.attribute("nick", String.class);
                e.unique("fullName");
                e.toMany("accounts", "Account", "customer");
            })
            .entity(Account.class, Account::new, e -> {
                e.primaryKey("id", Long.class).visible();
                e.attribute("balance", Integer.class);
                e.version("version", Integer.class);
                e.toOne("customer", "Customer");
            })
            .build();

    private Bank() {}

    @JsonIgnoreProperties("staff_remark")
    public static class Customer extends EOGenericRecord {
        @Pattern(regexp = "\\p{Lu}.*", message = "must start with a capital")
        public String fullName() {
            return (String) valueForKey("fullName");
        }

        @JsonIgnore
        public String getPIN() {
            return (String) valueForKey("pin");
        }

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        public void setSecret(String secret) {
            takeValueForKey(secret, "secret");
        }

        @JsonProperty("alsoKnownAs")
        public String nick() {
            return (String) valueForKey("nick");
        }

        @AssertTrue(message = "is false")
        public boolean isPinSafe() {
            return !"0000".equals(getPIN());
        }
    }

    public static class Account extends EOGenericRecord {
        Runnable beforeUpdate = () -> {};
        Runnable afterUpdate = () -> {};

        @Max(value = 1_000_000, message = "is too high")
        public Integer getBalance() {
            return (Integer) valueForKey("balance");
        }

        void add(int amount) {
            takeValueForKey(getBalance() + amount, "balance");
        }

        @Override
        public void willUpdate() {
            beforeUpdate.run();
        }

        @Override
        public void didUpdate() {
            afterUpdate.run();
        }
    }
}
