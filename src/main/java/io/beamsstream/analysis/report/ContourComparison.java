package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import java.util.List;

/** How one analysis's contour differs from another's in size and place, taking each as the ellipse of its covariance. */
@Internal
public final class ContourComparison {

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

        double sigmas(double dx, double dy) {
            return Math.sqrt((yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / determinant());
        }
    }

    private ContourComparison() {}

    /** Adds nothing if the two have no plane in common. */
    public static void describe(
            ObjectNode estimate, PosteriorSamples<?> own, String referenceName, PosteriorSamples<?> reference) {
        ParameterList.plane(List.of(own.parameters(), reference.parameters())).ifPresent(plane -> {
            Ellipse mine = Ellipse.of(own, plane);
            Ellipse theirs = Ellipse.of(reference, plane);
            if (mine.determinant() > 0 && theirs.determinant() > 0) {
                ObjectNode json = estimate.putObject("comparison").put("reference", referenceName);
                ArrayNode names = json.putArray("parameters");
                plane.forEach(names::add);
                json.put("areaRatio", Math.sqrt(mine.determinant() / theirs.determinant()));
                json.putArray("shift").add(mine.x - theirs.x).add(mine.y - theirs.y);
                json.put("shiftSigmas", mine.sigmas(mine.x - theirs.x, mine.y - theirs.y));
            }
        });
    }
}
