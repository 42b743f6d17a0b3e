package io.beamsstream.model.systematics;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.GradientSum;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.Products;
import io.beamsstream.model.columns.SparseColumn;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.vector.KernelChoice;
import io.beamsstream.model.vector.VectorProducts;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One value of every amplitude. It moves a block's columns, and leaves the rest to the unshifted model's kernel. */
final class ShiftedModel<T extends FittedObject> implements ModelAtPoint<Shifted<T>> {
    /** More columns of each kind than any likelihood has. */
    private static final int SCRATCH_COLUMNS = 8;

    private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

    private static final class Scratch {
        final Products products =
                KernelChoice.BEST.isVector() && VectorProducts.isWorthwhile() ? new VectorProducts() : Products.PLAIN;
        final double[][] moves = new double[SCRATCH_COLUMNS][Block.CAPACITY];
        final double[][] moved = new double[SCRATCH_COLUMNS][Block.CAPACITY];
        final double[][] byObservable = new double[SCRATCH_COLUMNS][Block.CAPACITY];
    }

    private final ShiftedLikelihood<T> likelihood;
    private final ModelAtPoint<T> unshifted;
    private final double[] amplitudes;
    private final int observables;

    ShiftedModel(ShiftedLikelihood<T> likelihood, ModelAtPoint<T> unshifted, double[] amplitudes) {
        this.likelihood = likelihood;
        this.unshifted = unshifted;
        this.amplitudes = amplitudes;
        observables = likelihood.observables.count();
    }

    @Override
    public double logLikelihood(Block block) {
        return unshifted.logLikelihood(moved(block, SCRATCH.get()));
    }

    @Override
    public GradientSum gradient() {
        return new Scores();
    }

    /** The predictions end with how far each observable was moved. */
    @Override
    public ObjectFit fit(Shifted<T> shifted) {
        double[] moves = new double[observables];
        for (int i = 0; i < shifted.columns().length; i++) {
            int column = shifted.columns()[i];
            moves[column % observables] += amplitudes[column / observables] * shifted.shifts()[i];
        }
        ObjectFit fit = unshifted.fit(likelihood.observables.less(shifted.object(), moves));
        double[] predictions = Arrays.copyOf(fit.predictions(), fit.predictions().length + observables);
        System.arraycopy(moves, 0, predictions, fit.predictions().length, observables);
        return new ObjectFit(
                fit.logLikelihood(),
                fit.iaProbability(),
                fit.rescaledP(),
                fit.logIaRatio(),
                fit.residual(),
                fit.variance(),
                predictions,
                fit.z(),
                fit.zSquared());
    }

    @Override
    public DistanceCurve distances() {
        return unshifted.distances();
    }

    @Override
    public List<ContaminantPopulation> contaminants() {
        return unshifted.contaminants();
    }

    private Block moved(Block block, Scratch scratch) {
        if (block.sparseColumns() == 0) {
            return block;
        }
        for (int observable = 0; observable < observables; observable++) {
            double[] moves = scratch.moves[observable];
            Arrays.fill(moves, 0);
            for (int index = observable, systematic = 0;
                    index < block.sparseColumns();
                    index += observables, systematic++) {
                SparseColumn column = block.sparseColumn(index);
                if (column != null) {
                    column.addTo(moves, amplitudes[systematic], block.size(), scratch.products);
                }
            }
        }
        for (int i = 0; i < likelihood.movedIndices.length; i++) {
            List<Double> weights = likelihood.movedColumns.get(i).weights();
            double[] from = block.column(likelihood.movedIndices[i]);
            for (int observable = 0; observable < observables; observable++) {
                if (observable == 0 || weights.get(observable) != 0) {
                    scratch.products.subtractMultiple(
                            from, weights.get(observable), scratch.moves[observable], scratch.moved[i], block.size());
                    from = scratch.moved[i];
                }
            }
        }
        return block.replacing(likelihood.movedIndices, scratch.moved);
    }

    private final class Scores implements GradientSum {
        private final GradientSum own = unshifted.gradient();
        private final double[] byAmplitude = new double[amplitudes.length];

        @Override
        public double add(Block block, double @Nullable [][] unused) {
            Scratch scratch = SCRATCH.get();
            double sum = own.add(moved(block, scratch), scratch.byObservable);
            for (int observable = 0; observable < observables; observable++) {
                double[] derivatives = scratch.byObservable[observable];
                Arrays.fill(derivatives, block.size(), Block.CAPACITY, 0);
                for (int index = observable, systematic = 0;
                        index < block.sparseColumns();
                        index += observables, systematic++) {
                    SparseColumn column = block.sparseColumn(index);
                    if (column != null) {
                        byAmplitude[systematic] -= column.dot(derivatives, block.size(), scratch.products);
                    }
                }
            }
            return sum;
        }

        @Override
        public void report(ObjDoubleConsumer<Parameter> derivatives) {
            own.report(derivatives);
            for (int i = 0; i < byAmplitude.length; i++) {
                derivatives.accept(likelihood.amplitudes.get(i), byAmplitude[i]);
            }
        }
    }
}
