package io.beamsstream.model.population;

import io.beamsstream.model.parameter.Label;
import java.util.List;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.function.UnaryOperator;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.logNormal;
import static io.beamsstream.model.parameter.Parameter.Role.NUISANCE;

/**
 * The parameters of one subsurvey.
 *
 * @param depth as declared; infinite if it is complete, and then it has no limit or width
 */
record SubsurveyParameters(String name, double depth, Parameter x1Mean, Parameter cOffset, Parameter limit, Parameter width) {
    static final double DEPTH_SD = 0.5;

    /** So faint that every object is found, which spares the kernels a special case. */
    private static final double NO_LIMIT = 1000;

    static SubsurveyParameters of(String name, double depth) {
        // A parameter's name goes into files of columns, options and LaTeX.
        String plain = name.replaceAll("[^\\p{L}\\p{N}.+-]", "_");
        UnaryOperator<Parameter> own = each -> each.forMember("." + plain, plain).inGroup("Subsurvey " + plain);
        return new SubsurveyParameters(
                name,
                depth,
                own.apply(new Parameter("x1_mean", NUISANCE, Label.of("mean x₁", "\\bar{x}_1"), gaussian(0, 1), -100, 100)),
                own.apply(new Parameter("c_offset", NUISANCE, Label.of("c offset", "\\Delta c"), gaussian(0, 0.03), -10, 10)),
                own.apply(new Parameter("limit", NUISANCE, Label.inMagnitudes("limit", "m_{\\rm lim}"), gaussian(Math.min(depth, NO_LIMIT), DEPTH_SD), 0, NO_LIMIT)),
                own.apply(new Parameter("width", NUISANCE, Label.inMagnitudes("width", "\\sigma_{\\rm lim}"), logNormal(0.4, 0.5), 1e-3, 20)));
    }

    boolean isComplete() {
        return Double.isInfinite(depth);
    }

    List<Parameter> parameters() {
        return isComplete() ? List.of(x1Mean, cOffset) : List.of(x1Mean, cOffset, limit, width);
    }

    double limitAt(ParameterValues values) {
        return values.of(limit, NO_LIMIT);
    }

    double widthAt(ParameterValues values) {
        return values.of(width, 1);
    }
}
