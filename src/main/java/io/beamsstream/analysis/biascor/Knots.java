package io.beamsstream.analysis.biascor;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.CurveTerm;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import java.util.ArrayList;
import java.util.List;

/** Where one subsurvey's offset is free, and the stretches of redshift between and beyond those knots. */
final class Knots {
    /** Of its redshifts. They crowd towards the far end, where selection bites. */
    private static final double[] PERCENTILES = {0.5, 15, 40, 65, 85, 96, 99.7};

    /** Fewer objects than this between two knots would leave an offset to one outlier. */
    static final int FEWEST_OBJECTS = 20;

    /** In ln(1 + z) between neighbouring objects. An offset changes too little over less for that to be a gap. */
    private static final double GAP = 0.04;

    /** In mag: it only keeps the search in bounds. */
    private static final double PRIOR_SD = 1;

    final List<Double> redshifts = new ArrayList<>();
    final List<Parameter> offsets = new ArrayList<>();
    final List<List<Double>> ranges = new ArrayList<>();

    /** @param number of the subsurvey, for the parameters' names */
    Knots(int number, double[] sorted) {
        int last = -FEWEST_OBJECTS;
        for (int k = 0; k < PERCENTILES.length; k++) {
            int rank = (int) (PERCENTILES[k] / 100 * sorted.length);
            boolean hasRoom = k == 0
                    || k == PERCENTILES.length - 1
                    || sorted.length - rank > FEWEST_OBJECTS + sorted.length / 100;
            if (hasRoom && rank - last >= FEWEST_OBJECTS && (k == 0 || sorted[rank] > sorted[last])) {
                String name = "offset." + number + "." + k;
                redshifts.add(sorted[rank]);
                offsets.add(new Parameter(
                        name,
                        Parameter.Role.NUISANCE,
                        Label.of(name, name),
                        ParameterPrior.gaussian(0, PRIOR_SD),
                        -50,
                        50));
                last = rank;
            }
        }
        for (int from = 0, to = 1; to <= sorted.length; to++) {
            if (to == sorted.length || Math.log((1 + sorted[to]) / (1 + sorted[to - 1])) > GAP) {
                ranges.add(List.of(sorted[from], sorted[to - 1]));
                from = to;
            }
        }
    }

    int stretches() {
        return redshifts.size() + 1;
    }

    int stretchOf(double z) {
        return (int) redshifts.stream().filter(knot -> knot <= z).count();
    }

    /** Within one stretch the offset is a straight line, which a distance curve can hold. */
    List<CurveTerm> terms(int stretch) {
        if (stretch == 0 || stretch == redshifts.size()) {
            return List.of(
                    new CurveTerm(offsets.get(Math.max(0, stretch - 1)), DistanceCurve.ofSeries(new double[] {1})));
        }
        return List.of(rising(stretch - 1, stretch), rising(stretch, stretch - 1));
    }

    /** One at its own knot, and zero at the other. */
    private CurveTerm rising(int own, int other) {
        double zero = DistanceCurve.abscissa(redshifts.get(other));
        double slope = 1 / (DistanceCurve.abscissa(redshifts.get(own)) - zero);
        return new CurveTerm(offsets.get(own), DistanceCurve.ofSeries(new double[] {-slope * zero, slope}));
    }
}
