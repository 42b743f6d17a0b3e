package io.beamsstream.sky;

import io.beamsstream.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A possible host.
 *
 * @param redshift null if it has none, which does not keep it from being the host
 * @param logMass NaN if it is not known
 */
@Internal
public record Galaxy(
        String id, Position position, Shape shape, @Nullable Redshift redshift, double logMass) {
    /** An ellipse, with its semi-axes in arcseconds and its long axis in degrees east of north. */
    @Internal
    public record Shape(double a, double b, double positionAngle) {
        public static final Shape UNKNOWN = circle(1);

        public static Shape circle(double radius) {
            return new Shape(radius, radius, 0);
        }

        public double radiusTowards(double angle) {
            double offAxis = Math.toRadians(angle - positionAngle);
            return a == b ? a : a * b / Math.hypot(a * Math.sin(offAxis), b * Math.cos(offAxis));
        }
    }

    /**
     * Heliocentric.
     *
     * @param error NaN for a photometric one that states none
     * @param quantiles of a photometric one, evenly spaced from 0 to 100%; or none
     */
    @Internal
    public record Redshift(double z, double error, boolean photometric, List<Double> quantiles) {
        /**
         * Whether it is used in place of a redshift that the object has itself. A spectrum beats photometry, and then the smaller
         * error wins. An object's own spectrum that states no error is left alone.
         */
        public boolean displaces(boolean ownIsPhotometric, double ownError) {
            return photometric != ownIsPhotometric
                    ? ownIsPhotometric
                    : error < ownError || (photometric && Double.isNaN(ownError));
        }
    }

    /** The separation, in units of the galaxy's radius in that direction (Sullivan et al. 2006). */
    public double distanceTo(Position object) {
        return position.arcsecondsTo(object) / shape.radiusTowards(position.angleTo(object));
    }
}
