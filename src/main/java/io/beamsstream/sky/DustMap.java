package io.beamsstream.sky;

import io.beamsstream.Internal;

/** The Milky Way's reddening over the sky. Any thread may use it. */
@Internal
public interface DustMap {
    /** The file's name, and any scale. It is short enough for an extra field. */
    String name();

    /** E(B−V), or NaN where the map has no value. */
    double at(Position position);
}
