package io.beamsstream.model.external;

import static io.beamsstream.model.ParameterPrior.uniform;

import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Baryon acoustic oscillations. The sound horizon is free, unless the CMB is there to give it. */
final class BaoFactor extends GaussianProbe {
    private static final Parameter H_RD = new Parameter(
            "h_rd",
            Parameter.Role.NUISANCE,
            new Label("h·r_d", " (Mpc)", "h r_d", "", OtherProbes.GROUP),
            uniform(10, 1000),
            0.1,
            1e5);

    /** From one redshift to the next in ln(1 + z), which is good to a part in 10⁸ even in a single step to z = 3. */
    private static final Quadrature QUADRATURE = new Quadrature(8);

    private final BaoMeasurements measurements;
    private final boolean withCmb;

    /** The measurements' places, by rising redshift. */
    private final int[] order;

    BaoFactor(BaoMeasurements measurements, CosmologyParameters cosmology, boolean withCmb) {
        super(
                "bao",
                cosmology,
                measurements.distances().stream()
                        .mapToDouble(BaoMeasurements.Distance::value)
                        .toArray(),
                measurements.whitening());
        this.measurements = measurements;
        this.withCmb = withCmb;
        order = IntStream.range(0, measurements.distances().size())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> measurements.distances().get(i).z()))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    @Override
    public List<Parameter> parameters() {
        return withCmb ? List.of() : List.of(H_RD);
    }

    @Override
    List<Parameter> alsoReads() {
        return withCmb ? CmbFactor.PARAMETERS : List.of(H_RD);
    }

    @Override
    double[] predict(ParameterValues values) {
        Cosmology universe = cosmology.at(values);
        double horizon = withCmb ? CmbFactor.dragHorizonTimesH(universe, values) : values.of(H_RD);
        double hubbleLength = Cosmology.SPEED_OF_LIGHT / 100 / horizon;
        DoubleUnaryOperator integrand = logStretch -> {
            double stretch = Math.exp(logStretch);
            return stretch / Math.sqrt(universe.expansionSquared(stretch, logStretch));
        };
        double[] predictions = new double[order.length];
        double reached = 0;
        double comoving = 0;
        for (int index : order) {
            BaoMeasurements.Distance distance = measurements.distances().get(index);
            double logStretch = Math.log1p(distance.z());
            comoving += logStretch > reached ? QUADRATURE.integrate(integrand, reached, logStretch) : 0;
            reached = logStretch;
            double across = universe.transverse(comoving);
            double along = 1 / Math.sqrt(universe.expansionSquared(1 + distance.z(), logStretch));
            predictions[index] = hubbleLength
                    * switch (distance.kind()) {
                        case DM -> across;
                        case DH -> along;
                        case DV -> Math.cbrt(distance.z() * across * across * along);
                    };
        }
        return predictions;
    }
}
