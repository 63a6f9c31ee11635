package eo.access.internal.importer;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to import. {@link eo.access.EOModelImporter} explains the settings.
 *
 * @param schemas empty for the current one, unless {@code allSchemas}
 */
public record ImportOptions(
        List<String> schemas,
        boolean allSchemas,
        List<String> includes,
        List<String> excludes,
        @Nullable String packageName,
        Consumer<String> progress) {
    public static final ImportOptions DEFAULTS =
            new ImportOptions(List.of(), false, List.of(), List.of(), null, step -> {});
}
