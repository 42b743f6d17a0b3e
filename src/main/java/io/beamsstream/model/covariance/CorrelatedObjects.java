package io.beamsstream.model.covariance;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.GradientSum;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood whose objects add no terms of their own, because a {@link CovarianceFactor} holds them all. They are still
 * counted, plotted and checked as that likelihood's objects are.
 */
@Internal
public record CorrelatedObjects<T extends FittedObject>(Likelihood<T> independent) implements Likelihood<T> {
    @Override
    public List<Parameter> parameters() {
        return independent.parameters();
    }

    @Override
    public boolean allows(ParameterValues values) {
        return independent.allows(values);
    }

    @Override
    public T objectOf(String survey, Measurement measurement, Supernova distance) {
        return independent.objectOf(survey, measurement, distance);
    }

    @Override
    public ColumnLayout<T> layout() {
        return independent.layout();
    }

    @Override
    public ModelAtPoint<T> at(ParameterValues values) {
        return new Point<>(() -> independent.at(values));
    }

    @Override
    public boolean hasGradient() {
        return independent.hasGradient();
    }

    @Override
    public @Nullable ModelCheck<T> newCheck() {
        return independent.newCheck();
    }

    /** The sampler makes many and asks nothing of them, so the model is worked out only when it is wanted. */
    private static final class Point<T> implements ModelAtPoint<T>, GradientSum {
        private final Supplier<ModelAtPoint<T>> maker;
        private volatile @Nullable ModelAtPoint<T> model;

        Point(Supplier<ModelAtPoint<T>> maker) {
            this.maker = maker;
        }

        @Override
        public double logLikelihood(Block block) {
            return 0;
        }

        @Override
        public GradientSum gradient() {
            return this;
        }

        @Override
        public double add(Block block, double @Nullable [][] byObservable) {
            return 0;
        }

        @Override
        public void report(ObjDoubleConsumer<Parameter> derivatives) {}

        @Override
        public ObjectFit fit(T object) {
            return model().fit(object);
        }

        @Override
        public DistanceCurve distances() {
            return model().distances();
        }

        private ModelAtPoint<T> model() {
            ModelAtPoint<T> made = model;
            if (made == null) {
                made = maker.get();
                model = made;
            }
            return made;
        }
    }
}
