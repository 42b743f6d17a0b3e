package io.beamsstream.analysis;

import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How posteriors are sampled.
 *
 * @param refreshEvery refresh after this many changed objects; 0 for a count that grows with the catalogue
 * @param refreshInterval refresh this long after the last refresh if anything has changed; null for never
 */
public record SamplerSpec(
        Method method,
        int particles,
        long seed,
        int refreshEvery,
        @Nullable Duration refreshInterval) {
    public static final int DEFAULT_PARTICLES = 2048;

    /** Fewer cannot outline a posterior of ten dimensions. */
    private static final int MIN_PARTICLES = 128;

    private static final int MAX_PARTICLES = 262_144;

    /** The live sampler, or the plain chain that checks it. */
    public enum Method {
        SMC,
        METROPOLIS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public SamplerSpec {
        if (particles < MIN_PARTICLES || particles > MAX_PARTICLES) {
            throw new IllegalArgumentException(
                    "particles must be from " + MIN_PARTICLES + " to " + MAX_PARTICLES + ", not " + particles);
        }
        if (refreshEvery < 0 || (refreshInterval != null && refreshInterval.isNegative())) {
            throw new IllegalArgumentException("refresh-every and refresh-interval cannot be negative");
        }
    }
}
