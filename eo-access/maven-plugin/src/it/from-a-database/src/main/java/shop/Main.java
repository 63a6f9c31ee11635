package shop;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;

public class Main {
    public static void main(String[] args) {
        try (EOStack stack = EOStack.builder().model(EOModel.load(Main.class.getClassLoader(), "Shop.eomodeld")).build()) {
            stack.createSchema();
            EOEditingContext ec = stack.newEditingContext();
            ec.withLock(() -> {
                Book.create(ec, "Emma").setAuthor(Author.create(ec, "Austen"));
                ec.saveChanges();
                System.out.println("Found " + Book.fetch(ec, Book.AUTHOR.dot(Author.NAME).eq("Austen")).get(0).title());
            });
        }
    }
}
