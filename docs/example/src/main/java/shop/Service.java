package shop;

import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOObjectNotFoundException;
import eo.control.EOOptimisticLockException;
import eo.control.EOValidationException;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpStatus;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The shop over HTTP. It has no log-in, so it listens on loopback only. */
public final class Service {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    private Service() {}

    /** Serves the small catalogue on the port that the property {@code service.port} names, until the process ends. */
    public static void main(String[] args) {
        EOStack stack = EOStack.builder().model(ShopModel.MODEL).build();
        Catalogue.fillWithOurOwn(stack);
        Javalin server = create(stack).start("127.0.0.1", Integer.getInteger("service.port", 8080));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            server.stop();
            stack.close();
        }));
        System.out.println("The shop is open at http://127.0.0.1:" + server.port() + "/tracks");
    }

    static Javalin create(EOStack stack) {
        stack.sharedEditingContext().bindObjectsWithFetchSpecification(EOFetchSpecification.of("MediaType"), "all");
        TrackRoutes tracks = new TrackRoutes(stack);
        OrderRoutes orders = new OrderRoutes(stack);
        return Javalin.create(config -> {
            config.jetty.modifyServletContextHandler(
                    servlets -> servlets.addFilter(new RequestScopeFilter(), "/*", EnumSet.of(DispatcherType.REQUEST)));
            config.routes.get("/media-types", tracks::mediaTypes);
            config.routes.get("/tracks", tracks::list);
            config.routes.get("/tracks/{id}", tracks::show);
            config.routes.put("/tracks/{id}", tracks::edit);
            config.routes.post("/customers/{id}/drafts", orders::begin);
            config.routes.post("/drafts/{draft}/lines", orders::addLine);
            config.routes.post("/drafts/{draft}/checkout", orders::checkOut);
            config.routes.delete("/drafts/{draft}", orders::discard);
            config.routes.get("/locks", http -> http.result(stack.lockReport() + "\n"));
            config.routes.get("/counters", http -> http.result(stack.counters() + "\n"));
            explainErrors(config.routes);
        });
    }

    private static void explainErrors(RoutesConfig routes) {
        routes.exception(EOException.class, (error, http) -> {
            HttpStatus status = statusOf(error);
            if (status.isServerError()) {
                LOG.error("A request failed.", error);
            }
            // Only a validation error is worded for clients. Others may show SQL.
            http.status(status)
                    .result((error instanceof EOValidationException ? error.getMessage() : status.getMessage()) + "\n");
        });
    }

    private static HttpStatus statusOf(EOException error) {
        if (error instanceof EOValidationException) {
            return HttpStatus.UNPROCESSABLE_CONTENT;
        } else if (error instanceof EOOptimisticLockException || error instanceof EOConstraintException) {
            return HttpStatus.CONFLICT;
        } else if (error instanceof EOObjectNotFoundException) {
            return HttpStatus.NOT_FOUND;
        }
        return error.isRetrySafe() ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.INTERNAL_SERVER_ERROR;
    }
}
