package io.beamsstream.model.population;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.logNormal;

import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;
import java.util.stream.IntStream;

/** The parameters of one subsurvey. A complete one has only the first two, and only band selection has the last two. */
final class SubsurveyParameters {
    static final double DEPTH_SD = 0.5;

    /** So faint that every object is found, which spares the kernels a special case. */
    private static final double NO_LIMIT = 1000;

    /** The pivot is only a choice of axes, so any likely universe will do to place it. */
    private static final DistanceCurve TYPICAL_DISTANCES = Cosmology.FIDUCIAL.distances();

    private static final double TYPICAL_MAGNITUDE = -19.3;

    /** Of the nearby samples that are complete today. */
    private static final double REACH_IF_COMPLETE = 0.1;

    final String name;

    /** As declared; infinite if it is complete. */
    final double depth;

    /** The redshift at which a typical Ia is as faint as the depth, to two decimals. The limit is that at this redshift. */
    final double pivot;

    final Parameter x1Mean;
    final Parameter cOffset;
    final Parameter limit;
    final Parameter width;
    final Parameter limitSlope;
    final Parameter limitColour;

    private final boolean bandSelection;

    SubsurveyParameters(String name, double depth, boolean bandSelection) {
        this.name = name;
        this.depth = depth;
        this.bandSelection = bandSelection;
        pivot = IntStream.rangeClosed(1, 300)
                .mapToDouble(hundredths -> hundredths / 100.0)
                .filter(z -> TYPICAL_DISTANCES.modulus(z, z) + TYPICAL_MAGNITUDE > depth)
                .findFirst()
                .orElse(Cosmology.MAX_REDSHIFT);
        x1Mean = own("x1_mean", Label.of("mean x₁", "\\bar{x}_1"), gaussian(0, 1), -100, 100);
        cOffset = own("c_offset", Label.of("c offset", "\\Delta c"), gaussian(0, 0.03), -10, 10);
        limit = own(
                "limit",
                Label.inMagnitudes("limit", "m_{\\rm lim}"),
                gaussian(Math.min(depth, NO_LIMIT), DEPTH_SD),
                0,
                NO_LIMIT);
        width = own("width", Label.inMagnitudes("width", "\\sigma_{\\rm lim}"), logNormal(0.4, 0.5), 1e-3, 20);
        // A band's K-correction changes by up to a few magnitudes for each unit of redshift.
        limitSlope =
                own("limit_slope", Label.inMagnitudes("limit's slope", "dm_{\\rm lim}/dz"), gaussian(0, 2), -50, 50);
        // A band that sees rest-frame V has -1, and one that sees U about +1.
        limitColour = own("limit_colour", Label.of("limit's colour term", "\\kappa"), gaussian(0, 0.7), -10, 10);
    }

    boolean isComplete() {
        return Double.isInfinite(depth);
    }

    List<Parameter> parameters() {
        return List.of(x1Mean, cOffset, limit, width, limitSlope, limitColour)
                .subList(0, isComplete() ? 2 : bandSelection ? 6 : 4);
    }

    double limitAt(ParameterValues values) {
        return values.of(limit, NO_LIMIT);
    }

    double widthAt(ParameterValues values) {
        return values.of(width, 1);
    }

    /** The scale of its redshift distribution. */
    double reach() {
        return isComplete() ? REACH_IF_COMPLETE : pivot;
    }

    Parameter own(Parameter general) {
        String plain = Parameter.plain(name);
        return general.forMember("." + plain, plain).inGroup("Subsurvey " + plain);
    }

    private Parameter own(String kind, Label label, ParameterPrior prior, double least, double greatest) {
        return own(new Parameter(kind, Parameter.Role.NUISANCE, label, prior, least, greatest));
    }
}
