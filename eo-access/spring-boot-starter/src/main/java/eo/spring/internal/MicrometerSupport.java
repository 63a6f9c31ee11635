package eo.spring.internal;

import eo.access.EOCounters;
import eo.access.EOStack;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.function.ToLongFunction;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The stack's counters as meters. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterBinder.class)
public final class MicrometerSupport {
    private record Count(String name, ToLongFunction<EOCounters> value, String description) {}

    private static final List<Count> COUNTS = List.of(
            new Count("eo.fetches", EOCounters::fetches, "Queries that went to a database"),
            new Count("eo.saves", EOCounters::saves, "Saves that were committed"),
            new Count("eo.conflicts", EOCounters::conflicts, "Saves that met a conflict, merged or not"),
            new Count("eo.cache.hits", EOCounters::cacheHits, "Rows that the cache supplied"),
            new Count("eo.lock.waits", EOCounters::lockWaits, "Waits for one of the stack's locks"),
            new Count("eo.lock.reclaimed", EOCounters::reclaimedLocks, "Leaked holds that were given back"));

    @Bean
    MeterBinder eoMeters(EOStack stack) {
        return registry -> COUNTS.forEach(count -> FunctionCounter.builder(
                        count.name(), stack, each -> (double) count.value().applyAsLong(each.counters()))
                .description(count.description())
                .register(registry));
    }
}
