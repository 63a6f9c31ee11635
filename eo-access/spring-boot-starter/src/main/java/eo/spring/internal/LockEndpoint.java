package eo.spring.internal;

import eo.access.EOStack;
import eo.control.EOLockReport;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** The lock report. It names threads and statements, so like a thread dump it is exposed only on request. */
@Endpoint(id = "eolocks")
public final class LockEndpoint {
    private final EOStack stack;

    LockEndpoint(EOStack stack) {
        this.stack = stack;
    }

    @ReadOperation
    public Map<String, Object> report() {
        EOLockReport report = stack.lockReport();
        return Map.of(
                "deadlocked", !report.cycles().isEmpty(),
                "report", report.toString().lines().toList(),
                "mermaid", report.toMermaid());
    }
}
