package eo.access.internal.bundle;

import eo.control.EOModelException;
import eo.control.internal.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Appends to the files of a bundle, and keeps all that they say. Only the files that change are written again. */
public final class BundleEditor {
    /** What earlier imports found. The loader and other tools take no notice of it. */
    private static final String FOUND = "eo-import.plist";

    private final Path folder;
    private final BundleFiles files;
    private final Map<String, Map<String, Object>> changed = new LinkedHashMap<>();

    public BundleEditor(Path folder) {
        this.folder = folder;
        this.files = BundleFiles.of(folder);
    }

    public static boolean isBundle(Path folder) {
        return Files.isDirectory(folder)
                && !BundleFiles.of(folder).spellingsOf(BundleFiles.INDEX).isEmpty();
    }

    public boolean hasFileFor(String entity) {
        return !files.spellingsOf(entity + ".plist").isEmpty() || FOUND.equalsIgnoreCase(entity + ".plist");
    }

    public void addEntity(String name, Map<String, Object> plist) {
        changed.put(name + ".plist", new TreeMap<>(plist));
        appendTo(
                toChange(BundleFiles.INDEX),
                "entities",
                Map.of("name", name, "className", plist.getOrDefault("className", "EOGenericRecord")));
    }

    /** Adds to one of an entity's lists, such as its attributes. */
    public void append(String entity, String list, Object item) {
        appendTo(toChange(entity + ".plist"), list, item);
    }

    public void addIndex(String entity, List<String> keys, boolean unique) {
        Map<String, Object> plist = toChange(entity + ".plist");
        Map<String, Object> info = copyOf(plist.get("userInfo"));
        Map<String, Object> ours = copyOf(info.get(PlistReader.OURS));
        appendTo(
                ours,
                "indexes",
                new PlistWriter(Map.of())
                        .put("keys", keys)
                        .put("unique", unique)
                        .toMap());
        info.put(PlistReader.OURS, ours);
        plist.put("userInfo", info);
    }

    public Set<String> foundBefore() {
        return listIn(read(FOUND), "found").stream().map(Object::toString).collect(Collectors.toSet());
    }

    public void noteFound(Set<String> things) {
        changed.put(FOUND, Map.of("found", things.stream().sorted().toList()));
    }

    private static void appendTo(Map<String, Object> plist, String list, Object item) {
        plist.put(
                list,
                Stream.concat(listIn(plist, list).stream(), Stream.of(item)).toList());
    }

    public static List<?> listIn(Map<String, Object> plist, String key) {
        return plist.get(key) instanceof List<?> list ? list : List.of();
    }

    /** Empty for anything but a dictionary. */
    public static Map<String, Object> copyOf(@Nullable Object dictionary) {
        Map<String, Object> copy = new TreeMap<>();
        if (dictionary instanceof Map<?, ?> map) {
            map.forEach((key, value) -> copy.put(key.toString(), value));
        }
        return copy;
    }

    private Map<String, Object> toChange(String file) {
        return changed.computeIfAbsent(
                files.spellingsOf(file).stream().findFirst().orElse(file), this::read);
    }

    private Map<String, Object> read(String file) {
        try {
            byte[] bytes = files.read(file);
            return copyOf(
                    bytes == null
                            ? null
                            : PropertyLists.parse(bytes, null, guess -> {
                                throw new EOModelException(Text.printable(files.folder + "/" + file)
                                        + " is not Unicode, so adding to it might spoil its text. Save it as UTF-8.");
                            }));
        } catch (IOException e) {
            throw new EOModelException(
                    Text.printable(files.folder + "/" + file + " cannot be read: " + e.getMessage() + "."));
        }
    }

    /** The parser does not say where comments stood, so they go to the top. */
    private Map<String, String> texts() {
        Map<String, String> texts = new LinkedHashMap<>();
        changed.forEach((file, plist) -> {
            try {
                byte[] old = files.read(file);
                texts.put(
                        file,
                        (old == null ? List.<String>of() : PropertyLists.comments(old))
                                        .stream().map(comment -> comment + "\n").collect(Collectors.joining())
                                + PropertyLists.format(plist));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        return texts;
    }

    /** The bundle as {@link #write} would leave it. */
    public BundleFiles preview() {
        return files.with(texts());
    }

    /** All files are written beside their places first, so that a full disk leaves the bundle as it was. */
    public void write() {
        Map<Path, Path> moves = new LinkedHashMap<>();
        try {
            try {
                for (Map.Entry<String, String> file : texts().entrySet()) {
                    Path draft = folder.resolve("." + file.getKey() + ".new");
                    moves.put(draft, folder.resolve(file.getKey()));
                    Files.writeString(draft, file.getValue());
                }
                for (Map.Entry<Path, Path> move : moves.entrySet()) {
                    Files.move(move.getKey(), move.getValue(), StandardCopyOption.REPLACE_EXISTING);
                }
            } finally {
                for (Path draft : moves.keySet()) {
                    Files.deleteIfExists(draft);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
