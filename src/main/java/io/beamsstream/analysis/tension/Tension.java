package io.beamsstream.analysis.tension;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** How far two independent parts of the data disagree: a χ² that has this many degrees of freedom if they agree. */
@Internal
public record Tension(double chiSquared, int freedom) {
    /** Three sigma. */
    public static final double ALARMING = 0.0027;

    /** With fewer objects on a side, one stray decides the result. */
    public static final int FEWEST_OBJECTS = 10;

    /** JSON has no smaller number that every reader keeps. */
    private static final double LEAST_P = 1e-300;

    public double pValue() {
        return Math.max(LEAST_P, RegularizedGamma.Q.value(freedom / 2.0, Math.max(0, chiSquared) / 2));
    }

    /** The chance that the worst of so many tensions is this large, by Šidák's rule. It errs high if they are correlated. */
    public double pValueAmong(int tried) {
        return -Math.expm1(tried * Math.log1p(-pValue()));
    }

    public ObjectNode toJson() {
        return JsonNodeFactory.instance
                .objectNode()
                .put("chi2", chiSquared)
                .put("dof", freedom)
                .put("pValue", pValue())
                .put("sigmas", Math.sqrt(2) * InverseErfc.value(pValue()));
    }
}
