package io.beamsstream.analysis;

import io.beamsstream.catalog.Measurement;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;

/** Every object measures the same number, "level", with its mu and muErr. It knows nothing of cosmology. */
final class ToyLikelihood implements Likelihood<ToyLikelihood.Reading>, ColumnLayout<ToyLikelihood.Reading> {
    static final Parameter LEVEL = new Parameter(
            "level",
            Parameter.Role.COSMOLOGY,
            new Label("ℓ", " (toys)", "\\ell", "Only a toy."),
            ParameterPrior.gaussian(40, 2),
            0,
            80);

    record Reading(double z, double value, double error) implements FittedObject {
        @Override
        public double pIa() {
            return 1;
        }
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(LEVEL);
    }

    @Override
    public Exclusion whyUnusable(String survey, Measurement measurement) {
        return survey.equals("toys") ? null : new Exclusion("not a toy");
    }

    @Override
    public Reading objectOf(String survey, Measurement measurement, Supernova distance) {
        return new Reading(measurement.z(), measurement.mu(), measurement.muErr());
    }

    @Override
    public ColumnLayout<Reading> layout() {
        return this;
    }

    @Override
    public ModelAtPoint<Reading> at(ParameterValues values) {
        double level = values.of(LEVEL);
        return new ModelAtPoint<>() {
            @Override
            public double logLikelihood(Block block) {
                double sum = 0;
                for (int row = 0; row < block.size(); row++) {
                    sum += logGaussian(read(block, row).value - level, read(block, row).error);
                }
                return sum;
            }

            @Override
            public ObjectFit fit(Reading reading) {
                return new ObjectFit(
                        -Math.pow((reading.value - level) / reading.error, 2) / 2,
                        1,
                        1,
                        0,
                        reading.value - level,
                        reading.error * reading.error);
            }

            @Override
            public DistanceCurve distances() {
                return new Cosmology(0.3, 0.7, -1, 0, 70).distances();
            }
        };
    }

    @Override
    public int columns() {
        return 3;
    }

    @Override
    public void write(Reading reading, Block block, int row) {
        block.column(0)[row] = reading.z;
        block.column(1)[row] = reading.value;
        block.column(2)[row] = reading.error;
    }

    @Override
    public Reading read(Block block, int row) {
        return new Reading(block.column(0)[row], block.column(1)[row], block.column(2)[row]);
    }

    static double logGaussian(double deviation, double sd) {
        return -deviation * deviation / (2 * sd * sd) - Math.log(sd * Math.sqrt(2 * Math.PI));
    }
}
