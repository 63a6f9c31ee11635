package bank;

import jakarta.validation.constraints.PositiveOrZero;

// @start class
public class Account extends _Account {
    @Override
    @PositiveOrZero
    public Integer balance() {
        return super.balance();
    }
}
// @end
