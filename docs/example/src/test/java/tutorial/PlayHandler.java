package tutorial;

import eo.access.*;
import eo.control.*;
import java.util.concurrent.*;
import java.util.stream.*;

public class PlayHandler {
    private final EOStack stack;

    public PlayHandler(EOStack stack) {
        this.stack = stack;
    }

    /** Counts one play, and returns the new total. Any number of threads may call it at once. */
    public int handle(long trackId) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            Track track = Track.fetchByKey(ec, trackId).orElseThrow();
            ec.saveWithRetries(20, track::play);
            return track.plays();
        } finally {
            ec.unlock();
        }
    }

    public static void main(String[] args) {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try (EOStack stack = Shop.open()) {
            PlayHandler handler = new PlayHandler(stack);
            var requests = Stream.generate(() -> CompletableFuture.supplyAsync(() -> handler.handle(2), threads))
                    .limit(12)
                    .toList();
            var totals = requests.stream().map(CompletableFuture::join).sorted();
            System.out.println("Totals: " + totals.toList());
        } finally {
            threads.shutdown();
        }
    }
}
