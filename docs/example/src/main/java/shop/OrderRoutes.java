package shop;

import com.github.benmanes.caffeine.cache.Caffeine;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOUnknownOutcomeException;
import io.javalin.http.ConflictResponse;
import io.javalin.http.Context;
import io.javalin.http.Header;
import io.javalin.http.HttpStatus;
import io.javalin.http.InternalServerErrorResponse;
import io.javalin.http.NotFoundResponse;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Orders. A draft is an unsaved invoice in a child context, which outlives the request. Nothing is stored before the checkout. */
final class OrderRoutes {
    record Line(int trackId, int quantity) {}

    record Summary(@Nullable Integer invoiceId, BigDecimal total) {}

    /** Any thread may have it, and uses it under the context's lock. The child shares its parent's. */
    private record Draft(EOEditingContext parent, EOEditingContext child, Invoice invoice) {}

    private static final int MAX_LINES = 100;

    private final EOStack stack;

    /** A draft that is forgotten is simply dropped: a context holds no connection, and needs no closing. */
    private final Map<String, Draft> drafts = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterAccess(Duration.ofMinutes(30))
            .<String, Draft>build()
            .asMap();

    OrderRoutes(EOStack stack) {
        this.stack = stack;
    }

    void begin(Context http) {
        EOEditingContext parent = stack.newEditingContext();
        EOEditingContext child = new EOEditingContext(parent);
        child.lock();
        try {
            Invoice invoice = child.createAndInsertInstance(Invoice.class);
            invoice.takeValueForKey(
                    child.objectWithPrimaryKeyValue(
                                    "Customer",
                                    http.pathParamAsClass("id", Integer.class).get())
                            .orElseThrow(() -> new NotFoundResponse("There is no such customer.")),
                    "customer");
            String name = UUID.randomUUID().toString();
            drafts.put(name, new Draft(parent, child, invoice));
            http.status(HttpStatus.CREATED)
                    .header(Header.LOCATION, "/drafts/" + name)
                    .json(invoice.detachedCopy(Summary.class));
        } finally {
            child.unlock();
        }
    }

    void addLine(Context http) {
        Line line = http.bodyValidator(Line.class)
                .check(given -> given.quantity() >= 1 && given.quantity() <= 100, "The quantity is from 1 to 100.")
                .get();
        withDraft(http, draft -> {
            if (draft.invoice().lines().size() >= MAX_LINES) {
                throw new ConflictResponse("The draft is full.");
            }
            draft.invoice()
                    .add(
                            draft.child()
                                    .objectWithPrimaryKeyValue(Track.class, line.trackId())
                                    .orElseThrow(() -> new NotFoundResponse("There is no such track.")),
                            line.quantity());
            http.json(draft.invoice().detachedCopy(Summary.class));
        });
    }

    /** If the database refuses, the draft stays, and can be checked out again. */
    void checkOut(Context http) {
        withDraft(http, draft -> {
            if (draft.invoice().lines().isEmpty()) {
                throw new ConflictResponse("The draft is empty.");
            }
            draft.child().saveChanges();
            try {
                draft.parent().saveChanges();
            } catch (EOUnknownOutcomeException e) {
                // A second try could only fail or mislead.
                drafts.remove(http.pathParam("draft"));
                throw new InternalServerErrorResponse(
                        "The order may be stored. Look at your invoices before you order again.");
            }
            drafts.remove(http.pathParam("draft"));
            http.json(draft.parent().localInstanceOfObject(draft.invoice()).detachedCopy(Summary.class));
        });
    }

    void discard(Context http) {
        withDraft(http, draft -> drafts.remove(http.pathParam("draft")));
        http.status(HttpStatus.NO_CONTENT);
    }

    private void withDraft(Context http, Consumer<Draft> work) {
        Draft draft = find(http);
        draft.child().lock();
        try {
            // The request that had the lock before may have ended the draft.
            work.accept(find(http));
        } finally {
            draft.child().unlock();
        }
    }

    private Draft find(Context http) {
        return Optional.ofNullable(drafts.get(http.pathParam("draft")))
                .orElseThrow(() -> new NotFoundResponse("There is no such draft."));
    }
}
