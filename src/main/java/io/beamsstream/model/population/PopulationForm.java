package io.beamsstream.model.population;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Contents;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.SubsurveyNames;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Observables;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** An object is a light-curve fit, from populations that are seen through dust and a survey's selection. */
@Internal
public final class PopulationForm implements LikelihoodForm<SaltObject> {
    public static final PopulationForm INSTANCE = new PopulationForm();

    /** Every supernova that has been seen lies between these in mB. */
    public static final double BRIGHTEST = 8;

    public static final double FAINTEST = 35;

    private static final String COMPLETE = "complete";

    /** Each has up to six parameters, and a refresh costs about the square of their number. */
    private static final int MAX_SUBSURVEYS = 32;

    /** By name, the rough mB at which half of the supernovae are found; infinite for one that is complete. */
    public static final Setting<SortedMap<String, Double>> SUBSURVEYS = Setting.<SortedMap<String, Double>>repeatable(
                    Section.POPULATION,
                    "subsurvey",
                    "NAME=DEPTH",
                    Collections.emptySortedMap(),
                    PopulationForm::parseDepths)
            .describedAs(
                    "For the population likelihood: the rough mB at which a subsurvey finds half of the supernovae, or NAME=complete. Repeatable.")
            .writtenAs(PopulationForm::inWords)
            .requiring(
                    depths -> depths.size() <= MAX_SUBSURVEYS,
                    "there are too many subsurveys: the limit is " + MAX_SUBSURVEYS
                            + ". Join some, or name those to use with --subsurvey");

    public static final Setting<Boolean> BAND_SELECTION = Setting.flag(Section.POPULATION, "band-selection")
            .describedAs(
                    "For the population likelihood: let each limit depend on redshift and colour, as it does where a survey selects in one of its own bands.");
    public static final Setting<Boolean> TYPICAL_ERRORS = Setting.flag(Section.POPULATION, "typical-errors")
            .describedAs(
                    "For the population likelihood: give each fit the errors that are typical of its subsurvey and redshift, so that brighter supernovae do not weigh more.");

    private PopulationForm() {}

    @Override
    public List<Setting<?>> settings() {
        return List.of(SUBSURVEYS, BAND_SELECTION, TYPICAL_ERRORS);
    }

    @Override
    public Map<String, String> refusals() {
        return Map.of(
                "--total-errors", "fits the scatter itself",
                "--mass-step", "fits the step as gamma",
                "--bias-table", "models the selection itself",
                "--column muBias", "models the selection itself",
                "--distance mu", "reads SALT fits",
                "a covariance", "reads SALT fits. Give the systematics as shifts");
    }

    @Override
    public boolean modelsSelection() {
        return true;
    }

    @Override
    public Likelihood<SaltObject> likelihood(Settings settings, Contents contents, CosmologyParameters cosmology) {
        return new PopulationLikelihood(settings, cosmology, Set.copyOf(contents.photometricSubsurveys()));
    }

    @Override
    public Observables<SaltObject> observables(Settings settings, Contents contents) {
        return new SaltObservables(
                settings.get(Standardisation.ALPHA),
                settings.get(Standardisation.BETA),
                !contents.photometricSubsurveys().isEmpty());
    }

    @Override
    public String toString() {
        return "population";
    }

    /** Each depth as users write it. */
    public static Map<String, Object> inWords(Map<String, Double> depths) {
        Map<String, Object> words = new LinkedHashMap<>();
        depths.forEach((name, depth) -> words.put(name, depth.isInfinite() ? COMPLETE : depth));
        return words;
    }

    private static SortedMap<String, Double> parseDepths(List<String> declarations) {
        SortedMap<String, Double> depths = new TreeMap<>();
        for (String declaration : declarations) {
            int equals = declaration.lastIndexOf('=');
            String name = SubsurveyNames.of(declaration.substring(0, Math.max(0, equals)));
            String text = declaration.substring(equals + 1).strip();
            boolean complete = text.equalsIgnoreCase(COMPLETE);
            double depth = complete ? Double.POSITIVE_INFINITY : SubsurveyNames.asNumber(text);
            if (name.isEmpty() || !(complete || (depth >= BRIGHTEST && depth <= FAINTEST))) {
                throw new IllegalArgumentException("--subsurvey " + UserText.quote(declaration)
                        + ": write NAME=DEPTH, with the mB from 8 to 35 at which half are found, or NAME=complete");
            }
            depths.put(name, depth);
        }
        return depths;
    }
}
