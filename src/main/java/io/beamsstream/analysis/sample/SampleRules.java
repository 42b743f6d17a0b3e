package io.beamsstream.analysis.sample;

import io.beamsstream.Internal;
import io.beamsstream.catalog.BiasTable;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.biascor.MembershipCalibration;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.population.PopulationForm;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Applies an analysis's cuts to a measurement, and turns one that passes into an object of its likelihood. */
@Internal
public final class SampleRules<T extends FittedObject> {
    public static final Setting<Blinding> BLINDING =
            Setting.ofCommand(Section.BLINDING, "blinding-key", Blinding.NONE).writtenAs(Blinding::id);

    public final Likelihood<T> likelihood;
    public final @Nullable BiasCorrection correction;
    final Settings settings;
    final Cuts cuts;
    final boolean modelsSelection;
    final boolean totalErrors;
    final boolean usesTypicalErrors;
    private final Standardisation standardisation;
    private final double massStep;
    private final BiasTable biasTable;
    final boolean mixture;
    private final Blinding blinding;

    /** The sample sets them, and other threads read them. */
    volatile TypicalErrors typicalErrors = TypicalErrors.NONE;

    volatile ClipBand band = ClipBand.OPEN;

    public SampleRules(Settings settings, LikelihoodForm<?> form, Likelihood<T> likelihood) {
        this.likelihood = likelihood;
        this.settings = settings;
        correction = settings.get(Biascor.SETTING).correction();
        cuts = new Cuts(settings);
        modelsSelection = form.modelsSelection();
        totalErrors = settings.get(DistanceForm.TOTAL_ERRORS);
        usesTypicalErrors = settings.get(PopulationForm.TYPICAL_ERRORS);
        standardisation = Standardisation.of(settings);
        massStep = settings.get(DistanceForm.MASS_STEP);
        biasTable = settings.get(DistanceForm.BIAS_TABLE);
        mixture = ContaminantParameters.isMixture(settings);
        blinding = settings.get(BLINDING);
    }

    /** The first cut that the object fails, or null. */
    public @Nullable Exclusion failedCut(ObjectId object, Measurement measurement) {
        String survey = object.survey();
        String cut = cuts.failedBy(object, measurement);
        Exclusion unusable = cut != null ? new Exclusion(cut) : likelihood.whyUnusable(survey, measurement);
        return unusable != null ? unusable : whyImpossible(survey, measurement);
    }

    /** The same, or else the clipping, which depends on the other objects. */
    public @Nullable Exclusion exclusion(ObjectId object, Measurement measurement) {
        Exclusion cut = failedCut(object, measurement);
        return cut != null || cuts.clip == 0 || band.contains(place(object.survey(), measurement))
                ? cut
                : new Exclusion("clipped");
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
        return modelsSelection || Double.isNaN(measurement.mu());
    }

    /** It must pass the cuts. */
    public T objectOf(String survey, Measurement measurement) {
        T object = atOneRedshift(survey, measurement, place(survey, measurement));
        RedshiftFit fit = measurement.redshiftFit();
        return fit == null
                ? object
                : likelihood.overRedshift(object, fit, node -> objectOf(survey, measurement.at(node)));
    }

    /**
     * Every object reaches a likelihood, a check or a plot through here, so this is where blinding and a bias correction act. To take an offset
     * from a distance is the same as to add it to the model's μ(z), and leaves no curve to show it.
     */
    private T atOneRedshift(String survey, Measurement measurement, Supernova placed) {
        Supernova corrected = correction == null
                ? placed
                : placed.fainterBy(-correction.offset(measurement.subsurveyIn(survey), measurement.z()));
        Supernova seen = blinding.isOn() ? corrected.fainterBy(-blinding.offset(placed.abscissa())) : corrected;
        SaltFit fit = measurement.salt();
        if (!usesTypicalErrors || fit == null) {
            return likelihood.objectOf(survey, measurement, seen);
        }
        SaltFit typical = typicalErrors.appliedTo(fit, measurement.subsurveyIn(survey), measurement.z());
        return likelihood.objectOf(survey, measurement.with(typical), seen);
    }

    /** Where it lies on the Hubble diagram, by the analysis's settings. */
    Supernova place(String survey, Measurement measurement) {
        double z = measurement.z();
        SaltFit salt = readsFit(measurement) ? measurement.salt() : null;

        double variance = salt == null
                ? measurement.muErr() * measurement.muErr()
                : salt.variance(standardisation.alpha(), standardisation.beta());
        if (!totalErrors) {
            variance += Cosmology.redshiftVariance(z, or(measurement.zErr(), 0), standardisation.peculiarVelocity());
        }
        return Supernova.of(
                z,
                CmbFrame.believed(z, measurement.zHel()),
                modulus(survey, measurement),
                variance,
                mixture ? probability(measurement) : 1);
    }

    /** By the analysis's standardisation, and before any blinding. */
    public double modulus(String survey, Measurement measurement) {
        SaltFit salt = readsFit(measurement) ? measurement.salt() : null;
        double mu = salt == null
                ? measurement.mu()
                : salt.modulus(standardisation.alpha(), standardisation.beta()) + hostStep(measurement);
        return mu - or(bias(survey, measurement), 0);
    }

    /** The object's own selection bias, or else the table's. NaN if there is neither, or the likelihood takes none. */
    double bias(String survey, Measurement measurement) {
        if (modelsSelection) {
            return Double.NaN;
        }
        return Double.isNaN(measurement.muBias()) ? biasTable.at(survey, measurement.z()) : measurement.muBias();
    }

    /** The probability that the analysis goes by. NaN if there is none. */
    public double probability(Measurement measurement) {
        return cuts.probability(measurement);
    }

    /** Null unless the object has a fit, and is more likely a Ia than not by its classification. */
    public @Nullable SaltFit fitOfLikelyIa(Measurement measurement) {
        return mixture && !(probability(measurement) > 0.5) ? null : measurement.salt();
    }

    public boolean countsAsConfirmed(Measurement measurement) {
        return cuts.countsAsConfirmed(measurement);
    }

    /** What a simulation has taught of the objects that are not confirmed, if it has. */
    public @Nullable MembershipCalibration memberships() {
        return correction == null ? null : correction.memberships();
    }

    private double hostStep(Measurement measurement) {
        return massStep * standardisation.hostSide(measurement);
    }

    private static double or(double value, double ifAbsent) {
        return Double.isNaN(value) ? ifAbsent : value;
    }
}
