package pens;

class Pens {
    static final eo.access.EOModel MODEL = eo.access.EOModel.builder("Pens")
            .entity("Pen", e -> e.primaryKey("code", String.class))
            .build();
}
