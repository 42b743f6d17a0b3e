package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import io.beamsstream.model.ParameterPrior;
import java.util.Locale;

/**
 * One named number of a model.
 *
 * @param least with {@code greatest}, the range outside which the model is not defined; a Gaussian prior is cut off there
 */
@Internal
public record Parameter(String name, Role role, Label label, ParameterPrior prior, double least, double greatest) {
    /** Decides where a parameter is reported. */
    public enum Role {
        /** What the fit is for. These make the headline. */
        COSMOLOGY,
        /** These make the contaminants' message. */
        CONTAMINANT,
        /** The amplitudes of shifts. These make the error budget. */
        SYSTEMATIC,
        NUISANCE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Parameter {
        if (!prior.fitsWithin(least, greatest)) {
            throw new IllegalArgumentException("the prior %s of %s leaves the range in which it is defined, %s to %s"
                    .formatted(prior, name, least, greatest));
        }
    }

    /** The copy of this parameter that belongs to one member of a group, such as a second population. */
    public Parameter forMember(String suffix, String member) {
        return new Parameter(name + suffix, role, label.forMember(member), prior, least, greatest);
    }

    /** A user's text as part of a parameter's name, which goes into files of columns, options and LaTeX. */
    public static String plain(String text) {
        return text.replaceAll("[^\\p{L}\\p{N}.+-]", "_");
    }

    public Parameter inGroup(String group) {
        return new Parameter(name, role, label.inGroup(group), prior, least, greatest);
    }

    Parameter with(ParameterPrior other) {
        return new Parameter(name, role, label, other, least, greatest);
    }

    /** Of the sampler's coordinate, where the parameter has this value. */
    double logDensity(double coordinate, double value) {
        return value >= least && value <= greatest ? prior.logDensity(coordinate, value) : Double.NEGATIVE_INFINITY;
    }
}
