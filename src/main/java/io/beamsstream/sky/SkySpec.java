package io.beamsstream.sky;

import io.beamsstream.Internal;
import org.jspecify.annotations.Nullable;

/**
 * What is found by position.
 *
 * @param matchRadius in arcseconds: two positions that are nearer than this are of one supernova
 */
@Internal
public record SkySpec(@Nullable DustMap dust, HostRule hosts, double matchRadius) {
    public static final SkySpec USUAL = new SkySpec(null, HostRule.USUAL, 1);

    public SkySpec {
        if (!(matchRadius >= 0 && matchRadius <= 60)) {
            throw new IllegalArgumentException("match-radius must be from 0 to 60 arcseconds");
        }
    }

    /** How far around an object anything is looked for, in arcseconds. */
    public double reach() {
        return Math.max(hosts.maxSeparation(), matchRadius);
    }
}
