package io.beamsstream.model.redshift;

import static io.beamsstream.model.ParameterPrior.logNormal;

import io.beamsstream.Internal;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** What a likelihood needs in order to integrate over redshift, as in zBEAMS (Roberts et al. 2017). */
@Internal
public final class RedshiftParameters {
    /** What the name of each photometric subsurvey's first parameter starts with. */
    public static final String PREFIX = "z_power.";

    static final Parameter WRONG_HOSTS = new Parameter(
                    "wrong_hosts",
                    Parameter.Role.NUISANCE,
                    Label.of("share of wrong hosts", "f_{\\rm wrong}"),
                    logNormal(0.03, 1),
                    1e-9,
                    0.999)
            .inGroup("Photometric redshifts");

    /** By the subsurvey's index. */
    final SortedMap<Integer, RedshiftDistribution> distributions = new TreeMap<>();

    /**
     * Gives a subsurvey a redshift distribution.
     *
     * @param ofSubsurvey makes the subsurvey's own copy of a parameter
     * @param reach the redshift at which it misses about half of the supernovae
     */
    public void add(int subsurvey, UnaryOperator<Parameter> ofSubsurvey, double reach) {
        distributions.put(subsurvey, new RedshiftDistribution(ofSubsurvey, reach));
    }

    /** None unless some subsurvey has been added. */
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>(distributions.isEmpty() ? List.of() : List.of(WRONG_HOSTS));
        distributions.values().forEach(distribution -> parameters.addAll(distribution.parameters));
        return parameters;
    }

    public RedshiftPrior at(ParameterValues values) {
        double[] table = new double[distributions.isEmpty() ? 0 : (distributions.lastKey() + 1) * RedshiftGrid.POINTS];
        distributions.forEach((subsurvey, distribution) -> System.arraycopy(
                distribution.logDensity(values), 0, table, subsurvey * RedshiftGrid.POINTS, RedshiftGrid.POINTS));
        return new RedshiftPrior(this, table, values.of(WRONG_HOSTS, 0));
    }
}
