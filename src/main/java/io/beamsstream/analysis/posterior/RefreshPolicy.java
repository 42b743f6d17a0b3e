package io.beamsstream.analysis.posterior;

import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.sampler.SmcSampler;
import java.time.Duration;
import java.util.function.DoubleSupplier;
import java.util.function.IntBinaryOperator;
import java.util.function.LongSupplier;

/** Says when particles are refreshed, whether the stream waits for that, and how many of them an update needs. */
final class RefreshPolicy {
    /** Unless told a count, refresh once a quarter of the objects have changed, so that the cost per change is constant. */
    private static final int REFRESH_DIVISOR = 4;

    private static final int MIN_REFRESH_COUNT = 1000;

    /** Equal weights, but for rounding. */
    private static final double FRESH_ESS_SHARE = 0.999;

    /** It saves a large backlog a third of its refreshes, and the estimates on the way stand for a moment only. */
    private static final double HURRIED_ESS_SHARE = 1.0 / 3;

    /** Weights cannot make tails where there are no particles, and the effective sample size does not show the lack. */
    private static final double TRUSTED_WIDENING = 0.1;

    /** A background refresh that starts here is done before the weights force one on the stream. */
    private static final double EARLY_ESS_SHARE = 0.65;

    enum Timing {
        NOW,
        IN_BACKGROUND,
        NOT_YET
    }

    /** The particles as they are. The widening takes a pass over them, and so is asked for only if it matters. */
    record Particles(int count, double effectiveSize, DoubleSupplier widening) {}

    private final SamplerSpec spec;
    private final IntBinaryOperator pilotParticles;
    private final boolean leading;
    private final LongSupplier nanoClock;
    private long changesSinceRefresh;
    private long lastRefresh;

    /** @param pilotParticles as {@link SamplingStrategy#pilotParticles} */
    RefreshPolicy(SamplerSpec spec, IntBinaryOperator pilotParticles, boolean leading, LongSupplier nanoClock) {
        this.spec = spec;
        this.pilotParticles = pilotParticles;
        this.leading = leading;
        this.nanoClock = nanoClock;
        lastRefresh = nanoClock.getAsLong();
    }

    void changed(int objects) {
        changesSinceRefresh += objects;
    }

    void refreshed() {
        lastRefresh = nanoClock.getAsLong();
    }

    /** The number of changes that only the weights hold. Where none is known, uneven weights show that there was one. */
    void setChanges(long objects, SmcSampler sampler) {
        changesSinceRefresh = Math.max(objects, sampler.effectiveSize() < FRESH_ESS_SHARE * sampler.size() ? 1 : 0);
    }

    /** Whether a refresh may go to the background. A large batch would leave one of the leading posterior too far behind. */
    boolean canDefer(UpdateMode mode, boolean canLag) {
        return canLag && (mode == UpdateMode.LIVE || !leading);
    }

    int particles(UpdateMode mode, int objects) {
        return mode == UpdateMode.CATCHING_UP ? pilotParticles.applyAsInt(objects, spec.particles()) : spec.particles();
    }

    /**
     * The share of the particles to which a change may take their effective number.
     *
     * @param slowRefreshUnderWay whether the background is busy with one that the stream would wait many seconds to repeat
     */
    double essFloor(UpdateMode mode, int objects, boolean removing, boolean slowRefreshUnderWay) {
        boolean hurried = slowRefreshUnderWay || particles(mode, objects) < spec.particles();
        return hurried && !removing ? HURRIED_ESS_SHARE : SmcSampler.ESS_FLOOR;
    }

    Timing timing(UpdateMode mode, boolean canLag, int objects, Particles particles) {
        int count =
                spec.refreshEvery() > 0 ? spec.refreshEvery() : Math.max(MIN_REFRESH_COUNT, objects / REFRESH_DIVISOR);
        boolean due = changesSinceRefresh >= (mode == UpdateMode.FINAL ? 1 : count) || isLate();
        boolean deferring = canDefer(mode, canLag);
        if ((due && !deferring) || particles.count < particles(mode, objects) || hasWidened(particles)) {
            return deferring && !leading ? Timing.IN_BACKGROUND : Timing.NOW;
        }
        boolean soon = due || particles.effectiveSize < EARLY_ESS_SHARE * particles.count;
        return deferring && soon ? Timing.IN_BACKGROUND : Timing.NOT_YET;
    }

    /** Whether a refresh is due though nothing more has changed. */
    boolean isOverdue(int particles) {
        return isLate() || particles < spec.particles();
    }

    /** Fewer particles measure a width less well, and would otherwise refresh on noise. */
    private boolean hasWidened(Particles particles) {
        double noise = Math.sqrt((double) spec.particles() / particles.count);
        return particles.widening.getAsDouble() > 1 + TRUSTED_WIDENING * noise;
    }

    private boolean isLate() {
        Duration interval = spec.refreshInterval();
        return changesSinceRefresh > 0 && interval != null && nanoClock.getAsLong() - lastRefresh >= interval.toNanos();
    }
}
