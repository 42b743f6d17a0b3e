package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.tension.Tension;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** How one analysis's contour differs from another's in size and place, taking each as the ellipse of its covariance. */
@Internal
public final class ContourComparison {
    /** How two analyses' objects are related, where they treat the same object alike. */
    public enum Samples {
        NESTED,
        DISJOINT,
        OTHER
    }

    private record Ellipse(double x, double y, double xx, double xy, double yy) {
        static Ellipse of(PosteriorSamples<?> samples, List<String> plane) {
            int first = samples.prior().coordinateOf(plane.get(0));
            int second = samples.prior().coordinateOf(plane.get(1));
            double[][] covariance = samples.covariance(new int[] {first, second});
            return new Ellipse(
                    samples.marginal(first).mean,
                    samples.marginal(second).mean,
                    covariance[0][0],
                    covariance[0][1],
                    covariance[1][1]);
        }

        double determinant() {
            return xx * yy - xy * xy;
        }

        double chiSquared(double dx, double dy) {
            return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / determinant();
        }

        Ellipse plus(Ellipse other) {
            return new Ellipse(x, y, xx + other.xx, xy + other.xy, yy + other.yy);
        }
    }

    private ContourComparison() {}

    /**
     * Adds nothing if the two have no plane in common.
     *
     * @param nested the tension in a plane, between the smaller sample and the rest of the larger. Without one, nothing is added
     */
    public static void describe(
            ObjectNode estimate,
            PosteriorSamples<?> own,
            String referenceName,
            PosteriorSamples<?> reference,
            Samples samples,
            Function<List<String>, Optional<Tension>> nested) {
        ParameterList.plane(List.of(own.parameters(), reference.parameters())).ifPresent(plane -> {
            Ellipse mine = Ellipse.of(own, plane);
            Ellipse theirs = Ellipse.of(reference, plane);
            if (!(mine.determinant() > 0 && theirs.determinant() > 0)) {
                return;
            }
            double dx = mine.x - theirs.x;
            double dy = mine.y - theirs.y;
            Optional<Tension> shift = switch (samples) {
                case NESTED -> nested.apply(plane);
                case DISJOINT -> Optional.of(new Tension(mine.plus(theirs).chiSquared(dx, dy), 2));
                case OTHER -> Optional.of(new Tension(mine.chiSquared(dx, dy), 2));
            };
            shift.ifPresent(tension -> {
                ObjectNode json = estimate.putObject("comparison").put("reference", referenceName);
                plane.forEach(json.putArray("parameters")::add);
                json.put("areaRatio", Math.sqrt(mine.determinant() / theirs.determinant()));
                json.putArray("shift").add(dx).add(dy);
                json.put("shiftSigmas", Math.sqrt(tension.chiSquared()))
                        .put("samples", samples.name().toLowerCase(Locale.ROOT));
                if (samples != Samples.OTHER) {
                    json.put("pValue", tension.pValue());
                }
            });
        });
    }
}
