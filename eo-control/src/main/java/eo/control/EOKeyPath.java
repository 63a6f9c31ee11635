package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.entity.Keys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys joined by dots, such as {@code album.artist.name}. Remembers where it was written, for error messages. */
public final class EOKeyPath {
    private final String path;
    final String source;
    final int position;

    EOKeyPath(String path, String source, int position) {
        this.path = requireNonNull(path);
        this.source = source;
        this.position = position;
    }

    /** The path of this text. Its keys are checked when it meets an entity. */
    public static EOKeyPath of(String path) {
        return new EOKeyPath(path, path, 0);
    }

    /**
     * The property of each key in turn, hidden ones too, with flattened keys spelled out. A many-to-many counts as its two steps through the join entity.
     *
     * @throws EOUnknownKeyException with the position and the nearest valid key
     */
    public List<EOPropertyDescription> propertiesFrom(EOClassDescription entity) {
        return Keys.steps(this, entity);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EOKeyPath that && path.equals(that.path);
    }

    @Override
    public int hashCode() {
        return path.hashCode();
    }

    @Override
    public String toString() {
        return path;
    }
}
