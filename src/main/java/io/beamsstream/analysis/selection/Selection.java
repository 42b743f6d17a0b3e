package io.beamsstream.analysis.selection;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.SampleSpec;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.Supernova;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies an analysis's cuts to a measurement, and turns one that passes into an object of its likelihood. */
@Internal
public final class Selection<T extends FittedObject> {
    final SampleSpec sample;
    public final Likelihood<T> likelihood;

    private final List<RangeCut> cuts;
    final LikelihoodForm form;
    private final boolean mixture;
    final boolean totalErrors;

    private final Blinding blinding;
    final boolean usesTypicalErrors;

    /** The sample sets them, and other threads read them. */
    volatile TypicalErrors typicalErrors = TypicalErrors.NONE;

    public Selection(AnalysisSpec spec, Likelihood<T> likelihood) {
        this.likelihood = likelihood;
        sample = spec.sample();
        cuts = sample.rangeCuts();
        form = spec.model().likelihood();
        usesTypicalErrors = spec.model().population().typicalErrors();
        mixture = spec.model().isMixture();
        totalErrors = spec.model().totalErrors();
        blinding = spec.model().blinding();
    }

    /** The first cut that the object fails, or null. */
    public @Nullable Exclusion failedCut(String survey, Measurement measurement) {
        String cut = failedOwnCut(measurement);
        Exclusion unusable = cut != null ? new Exclusion(cut) : likelihood.whyUnusable(survey, measurement);
        return unusable != null ? unusable : whyImpossible(survey, measurement);
    }

    private @Nullable Exclusion whyImpossible(String survey, Measurement measurement) {
        SaltFit salt = readsFit(measurement) ? measurement.salt() : null;
        Exclusion ofFit = salt == null ? null : Plausibility.ofFit(salt);
        return ofFit != null
                ? ofFit
                : Plausibility.ofDistance(
                        measurement.z(),
                        modulus(survey, measurement),
                        () -> place(survey, measurement).variance(),
                        !(probability(measurement) < 1));
    }

    /** Whether the object's light-curve fit is used, and not a stated distance. */
    public boolean readsFit(Measurement measurement) {
        return form == LikelihoodForm.POPULATION || Double.isNaN(measurement.mu());
    }

    /** It must pass the cuts. */
    public T objectOf(String survey, Measurement measurement) {
        return objectOf(survey, measurement, place(survey, measurement));
    }

    T objectOf(String survey, Measurement measurement, Supernova placed) {
        T object = atOneRedshift(survey, measurement, placed);
        RedshiftFit fit = measurement.redshiftFit();
        return fit == null
                ? object
                : likelihood.overRedshift(object, fit, node -> objectOf(survey, measurement.at(node)));
    }

    /**
     * Every object reaches a likelihood, a check or a plot through here, so this is where blinding acts. To take the offset
     * from a distance is the same as to add it to the model's μ(z), and leaves no curve to show it.
     */
    private T atOneRedshift(String survey, Measurement measurement, Supernova placed) {
        Supernova seen = blinding.isOn() ? placed.fainterBy(-blinding.offset(placed.abscissa())) : placed;
        SaltFit fit = measurement.salt();
        if (!usesTypicalErrors || fit == null) {
            return likelihood.objectOf(survey, measurement, seen);
        }
        SaltFit typical = typicalErrors.appliedTo(fit, measurement.subsurveyIn(survey), measurement.z());
        return likelihood.objectOf(survey, measurement.with(typical), seen);
    }

    private @Nullable String failedOwnCut(Measurement measurement) {
        if (!(measurement.statedZ() > sample.minZ()
                && measurement.statedZ() <= sample.maxZ()
                && measurement.z() <= Cosmology.MAX_REDSHIFT)) {
            return "redshift";
        }
        for (RangeCut cut : cuts) {
            double value = measurement.valueOf(cut.field());
            if (Double.isNaN(value) || !cut.admits(value)) {
                return Double.isNaN(value) ? "no " + cut.field() : cut.toString();
            }
        }
        double p = probability(measurement);
        return switch (sample.kind()) {
            case ALL -> mixture && Double.isNaN(p) ? "no probability" : null;
            case SPECTRO -> measurement.confirmed() == Confirmation.IA ? null : "not confirmed Ia";
            case CUT -> p > sample.minP() || p == 1 ? null : "probability";
        };
    }

    /** Where it lies on the Hubble diagram, by the analysis's settings. */
    Supernova place(String survey, Measurement measurement) {
        double z = measurement.z();
        SaltFit salt = readsFit(measurement) ? measurement.salt() : null;

        double variance =
                salt == null ? measurement.muErr() * measurement.muErr() : salt.variance(sample.alpha(), sample.beta());
        if (!totalErrors) {
            variance += Cosmology.redshiftVariance(z, or(measurement.zErr(), 0), sample.peculiarVelocity());
        }
        return Supernova.of(
                z,
                or(measurement.zHel(), z),
                modulus(survey, measurement),
                variance,
                mixture ? probability(measurement) : 1);
    }

    private double modulus(String survey, Measurement measurement) {
        SaltFit salt = readsFit(measurement) ? measurement.salt() : null;
        double mu =
                salt == null ? measurement.mu() : salt.modulus(sample.alpha(), sample.beta()) + hostStep(measurement);
        return mu - or(bias(survey, measurement), 0);
    }

    /** The object's own selection bias, or else the table's. NaN if there is neither, or the likelihood takes none. */
    double bias(String survey, Measurement measurement) {
        if (form == LikelihoodForm.POPULATION) {
            return Double.NaN;
        }
        return Double.isNaN(measurement.muBias())
                ? sample.biasTable().at(survey, measurement.z())
                : measurement.muBias();
    }

    boolean countsAsConfirmed(Measurement measurement) {
        return !sample.blind() && measurement.confirmed() != Confirmation.UNCONFIRMED;
    }

    /** The probability that the analysis goes by. NaN if there is none. */
    public double probability(Measurement measurement) {
        if (countsAsConfirmed(measurement)) {
            return measurement.confirmed() == Confirmation.IA ? 1 : 0;
        }
        return measurement.pIa();
    }

    /** A host of unknown mass lies midway. */
    private double hostStep(Measurement measurement) {
        double mass = measurement.hostLogMass();
        return Double.isNaN(mass) ? 0 : sample.massStep() * (mass >= sample.massSplit() ? 0.5 : -0.5);
    }

    private static double or(double value, double ifAbsent) {
        return Double.isNaN(value) ? ifAbsent : value;
    }
}
