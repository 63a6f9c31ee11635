package shop;

import eo.control.EOValidationException;

/** Something to buy. The build generates its superclass from the model. */
final class Track extends _Track {
    @Override
    public void validateForSave() {
        if (valueForKey(UNIT_PRICE) != null && unitPrice().signum() < 0) {
            throw new EOValidationException(this, "unitPrice", "cannot be negative");
        }
    }
}
