package bank;

import static java.util.Objects.requireNonNull;

import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import jakarta.validation.constraints.PositiveOrZero;

// @start class
public class Account extends EOGenericRecord {
    @Override
    public void awakeFromInsertion(EOEditingContext ec) {
        setBalance(0);
    }

    @PositiveOrZero
    public int balance() {
        return (Integer) requireNonNull(valueForKey("balance"));
    }

    public void setBalance(int balance) {
        takeValueForKey(balance, "balance");
    }
}
// @end
