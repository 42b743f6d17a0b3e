package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A likelihood that is a product over objects, so that any of them can be multiplied in or divided out.
 *
 * @param <T> an object as this likelihood sees it; two are equal if they give the same term
 */
@Internal
public interface Likelihood<T extends FittedObject> extends ModelPart {
    /** Why an object that passes the analysis's cuts is of no use here, or null. */
    default @Nullable Exclusion whyUnusable(String survey, Measurement measurement) {
        return measurement.redshiftFit() == null ? null : Exclusion.FITTED_REDSHIFT;
    }

    /** The object, given its distance and probability as the analysis makes them. Only that distance may place it, for it is blinded. */
    T objectOf(String survey, Measurement measurement, Supernova distance);

    /** An object whose term is a sum over the nodes of its fit over redshift. Only one that is usable here is asked for. */
    default T overRedshift(T object, RedshiftFit fit, Function<RedshiftFit.Node, T> atNode) {
        throw new UnsupportedOperationException("this likelihood cannot integrate over redshift");
    }

    ColumnLayout<T> layout();

    /** The values must be allowed. */
    ModelAtPoint<T> at(ParameterValues values);

    /** Whether the posterior may keep several peaks however many objects there are. It then always gets every particle. */
    default boolean isMultimodal() {
        return false;
    }

    /** Whether its points have a {@link ModelAtPoint#gradient}. Its posterior is then built from the mode. */
    default boolean hasGradient() {
        return false;
    }

    /** A new and empty one, if it has any. */
    default @Nullable ModelCheck<T> newCheck() {
        return null;
    }
}
