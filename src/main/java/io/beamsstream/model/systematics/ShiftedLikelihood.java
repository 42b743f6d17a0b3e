package io.beamsstream.model.systematics;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Another likelihood, of objects from which each systematic's shift has been taken, times its amplitude. Where that
 * likelihood is Gaussian, this is the same as adding the shifts' outer products to its covariance.
 */
@Internal
public final class ShiftedLikelihood<T extends FittedObject> implements Likelihood<Shifted<T>> {
    final Observables<T> observables;
    final List<Parameter> amplitudes;
    final List<Observables.MovedColumn> movedColumns;
    final int[] movedIndices;

    private final Likelihood<T> unshifted;
    private final List<String> systematics;
    private final List<String> patterns;

    /** The other likelihood's points must have a gradient, whether or not it asks for one itself. */
    public ShiftedLikelihood(
            Likelihood<T> unshifted, Observables<T> observables, List<String> systematics, List<String> patterns) {
        this.patterns = patterns;
        this.unshifted = unshifted;
        this.observables = observables;
        this.systematics = systematics;
        amplitudes = Systematics.amplitudes(systematics);
        movedColumns = observables.columns();
        movedIndices =
                movedColumns.stream().mapToInt(Observables.MovedColumn::index).toArray();
    }

    @Override
    public List<Parameter> parameters() {
        return Stream.concat(unshifted.parameters().stream(), amplitudes.stream())
                .toList();
    }

    @Override
    public boolean allows(ParameterValues values) {
        return unshifted.allows(values);
    }

    @Override
    public @Nullable Exclusion whyUnusable(String survey, Measurement measurement) {
        return unshifted.whyUnusable(survey, measurement);
    }

    @Override
    public Shifted<T> objectOf(String survey, Measurement measurement, Supernova distance) {
        double[] shifts = observables.project(measurement.shifts(), systematics);
        return Shifted.of(unshifted.objectOf(survey, measurement, distance), shifts.length, column -> shifts[column]);
    }

    @Override
    public Shifted<T> overRedshift(Shifted<T> shifted, RedshiftFit fit, Function<RedshiftFit.Node, Shifted<T>> atNode) {
        return new Shifted<>(
                unshifted.overRedshift(shifted.object(), fit, atNode.andThen(Shifted::object)),
                shifted.columns(),
                shifted.shifts());
    }

    @Override
    public ColumnLayout<Shifted<T>> layout() {
        return new ShiftedLayout<>(unshifted.layout());
    }

    @Override
    public ModelAtPoint<Shifted<T>> at(ParameterValues values) {
        double[] sizes = new double[amplitudes.size()];
        Arrays.setAll(sizes, i -> values.of(amplitudes.get(i)));
        return new ShiftedModel<>(this, unshifted.at(values), sizes);
    }

    @Override
    public boolean isMultimodal() {
        return unshifted.isMultimodal();
    }

    /** Amplitudes soon make more dimensions than a move without gradients can cross. */
    @Override
    public boolean hasGradient() {
        return !amplitudes.isEmpty() || unshifted.hasGradient();
    }

    @Override
    public ModelCheck<Shifted<T>> newCheck() {
        return new ShiftCheck<>(systematics, patterns, observables, unshifted.newCheck());
    }
}
