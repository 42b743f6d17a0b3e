package io.beamsstream.model.classifier;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.GradientSum;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.parameter.Parameter;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One model for each classifier. They differ only in their odds scales. */
record ClassifiedModel<T extends FittedObject>(
        ClassifiedLayout<T> layout, List<Parameter> oddsScales, List<ModelAtPoint<T>> models)
        implements ModelAtPoint<Classified<T>> {
    @Override
    public double logLikelihood(Block block) {
        double sum = 0;
        for (ClassifiedLayout.Part part : layout.partsOf(block)) {
            sum += models.get(part.classifier()).logLikelihood(part.block());
        }
        return sum;
    }

    @Override
    public GradientSum gradient() {
        List<GradientSum> sums = models.stream().map(ModelAtPoint::gradient).toList();
        return new GradientSum() {
            /** Systematics lie within this model, so nothing asks it for the derivatives by an object's values. */
            @Override
            public double add(Block block, double @Nullable [][] byObservable) {
                if (byObservable != null) {
                    throw new UnsupportedOperationException("the rows of a block are taken apart by classifier");
                }
                double sum = 0;
                for (ClassifiedLayout.Part part : layout.partsOf(block)) {
                    sum += sums.get(part.classifier()).add(part.block());
                }
                return sum;
            }

            @Override
            public void report(ObjDoubleConsumer<Parameter> derivatives) {
                for (int i = 0; i < sums.size(); i++) {
                    Parameter own = oddsScales.get(i);
                    sums.get(i)
                            .report((parameter, derivative) -> derivatives.accept(
                                    parameter.name().equals(ContaminantParameters.ODDS_SCALE.name()) ? own : parameter,
                                    derivative));
                }
            }
        };
    }

    @Override
    public ObjectFit fit(Classified<T> object) {
        return models.get(object.classifier()).fit(object.object());
    }

    @Override
    public DistanceCurve distances() {
        return models.get(0).distances();
    }

    @Override
    public List<ContaminantPopulation> contaminants() {
        return models.get(0).contaminants();
    }
}
