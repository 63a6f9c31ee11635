package pens;

class Pens {
    static final eo.access.EOModel MODEL = eo.access.EOModel.builder("Pens")
            .entity("Pen", e -> e.primaryKey("code", String.class))
            .entity("Cap", e -> {
                e.primaryKey("code", String.class);
                e.toOne("pen", "Pan");
            })
            .build();
}
