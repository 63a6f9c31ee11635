package eo.access.internal.linker;

import eo.control.EOModelException;
import eo.control.internal.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects all that is wrong with a model, for one report. */
public final class ModelProblems {
    private final String subject;
    private final Set<String> problems = new LinkedHashSet<>();

    private final Set<String> warnings = new LinkedHashSet<>();

    /** For entities that came from bundles, by name. */
    public final Map<String, String> files = new HashMap<>();

    /** An error's message without its excerpt. */
    public static String gist(RuntimeException error) {
        return String.valueOf(error.getMessage()).replaceFirst("(?s)\\.? At position.*|\\.$", "");
    }

    public ModelProblems(String subject) {
        this.subject = subject;
    }

    public void add(String place, String problem) {
        problems.add(sentence(place, problem));
    }

    public void warn(String place, String problem) {
        warnings.add(sentence(place, problem));
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** A place starts with its entity, if it has one. */
    private String sentence(String place, String problem) {
        String file = files.get(place.split("\\.", 2)[0]);
        return Text.printable(
                (file == null ? "" : file + ": ") + place + " " + problem + (problem.endsWith("?") ? "" : "."));
    }

    public void addUnknown(String place, String what, String name, Collection<String> known) {
        String suggestion = Text.suggestion(name, known);
        add(
                place,
                "names the unknown " + what + " " + Text.quote(name) + (suggestion.isEmpty() ? "" : "." + suggestion));
    }

    void throwIfAny() {
        if (!problems.isEmpty()) {
            throw new EOModelException(
                    Text.printable(subject) + " is not valid:\n    " + String.join("\n    ", problems));
        }
    }
}
