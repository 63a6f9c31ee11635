package shop;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOOptimisticLockException;
import io.javalin.http.Context;
import io.javalin.http.Header;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.PreconditionFailedResponse;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Browsing and editing the catalogue. Each request has a context of its own. */
final class TrackRoutes {
    record MediaType(String name) {}

    record Album(String title) {}

    record TrackView(
            int trackId,
            String name,
            BigDecimal unitPrice,
            @Nullable Album album,
            MediaType mediaType) {}

    record Edit(String name, BigDecimal unitPrice) {}

    private static final EOFetchSpecification<Track> PAGE = EOFetchSpecification.of(Track.class)
            .orderBy(Track.NAME.ascending())
            .prefetch("album")
            .limit(50);

    private final EOStack stack;

    TrackRoutes(EOStack stack) {
        this.stack = stack;
    }

    /** Shared objects need no lock and no SQL. */
    void mediaTypes(Context http) {
        http.json(
                stack
                        .sharedEditingContext()
                        .objectsWithFetchSpecification(EOFetchSpecification.of("MediaType"))
                        .stream()
                        .map(type -> type.detachedCopy(MediaType.class))
                        .toList());
    }

    void list(Context http) {
        String pattern = Objects.requireNonNullElse(http.queryParam("name"), "*");
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            http.json(ec.objectsWithFetchSpecification(PAGE.where(Track.NAME.caseInsensitiveLike(pattern))).stream()
                    .map(track -> track.detachedCopy(TrackView.class))
                    .toList());
        } finally {
            ec.unlock();
        }
    }

    void show(Context http) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            respond(http, find(ec, http));
        } finally {
            ec.unlock();
        }
    }

    /** The save goes through only if the row is still as the client saw it. If-Match takes exactly one ETag. */
    void edit(Context http) {
        String tag = http.header(Header.IF_MATCH);
        if (tag == null) {
            throw new HttpResponseException(
                    HttpStatus.PRECONDITION_REQUIRED.getCode(), "Send the track's ETag as If-Match.");
        }
        Edit edit = http.bodyValidator(Edit.class).get();
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            Track track = find(ec, http);
            // The cache may be older than an ETag that another server gave out.
            ec.refreshObject(track);
            ec.expectBaseline(track, tag.replace("\"", ""));
            track.setName(edit.name());
            track.setUnitPrice(edit.unitPrice());
            ec.saveChanges();
            respond(http, track);
        } catch (EOOptimisticLockException conflict) {
            throw new PreconditionFailedResponse("The track has changed. Get it again.");
        } finally {
            ec.unlock();
        }
    }

    private static Track find(EOEditingContext ec, Context http) {
        return ec.objectWithPrimaryKeyValue(
                        Track.class, http.pathParamAsClass("id", Integer.class).get())
                .orElseThrow(() -> new NotFoundResponse("There is no such track."));
    }

    /** The ETag stands for the track's own row, and not for its album's, so it must not validate a cached copy. */
    private static void respond(Context http, Track track) {
        http.header(Header.CACHE_CONTROL, "no-store");
        http.header(Header.ETAG, '"' + track.baselineToken() + '"').json(track.detachedCopy(TrackView.class));
    }
}
