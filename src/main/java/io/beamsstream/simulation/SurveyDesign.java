package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.lightcurve.Salt3Fitter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.rng.UniformRandomProvider;

/** How a simulated survey finds and classifies its objects, which is all that no parameter of the model describes. */
@Internal
public final class SurveyDesign {
    public static final SurveyDesign STANDARD = new SurveyDesign(Subsurvey.STANDARD, Classifier.STANDARD, false);

    /** Whether the shares of its subsurveys and shells are of the objects that pass the usual quality cuts. */
    final boolean countedAfterCuts;

    private final List<Subsurvey> subsurveys;
    private final Classifier classifier;

    SurveyDesign(List<Subsurvey> subsurveys, Classifier classifier, boolean countedAfterCuts) {
        Map<String, Subsurvey> byPlainName = new HashMap<>();
        for (Subsurvey subsurvey : subsurveys) {
            Subsurvey same = byPlainName.put(subsurvey.plainName(), subsurvey);
            if (same != null) {
                throw new IllegalArgumentException("the subsurveys %s and %s differ only in punctuation. Rename one"
                        .formatted(UserText.quote(same.name()), UserText.quote(subsurvey.name())));
            }
        }
        this.subsurveys = List.copyOf(subsurveys);
        this.classifier = classifier;
        this.countedAfterCuts = countedAfterCuts;
    }

    /**
     * The subsurveys that these cadences belong to, each with a share by its number of logs. One that has a standard name
     * has the standard redshifts and selection, and any other reaches as far as its images do.
     */
    public static SurveyDesign of(Map<String, RecordedCadence> cadences, Salt3Fitter fitter) {
        List<Subsurvey> subsurveys = new ArrayList<>();
        cadences.forEach((name, cadence) -> subsurveys.add(Subsurvey.STANDARD.stream()
                .filter(standard -> standard.name().equals(name))
                .map(standard -> standard.with(cadence.size(), cadence))
                .findFirst()
                .orElseGet(() -> CadenceReach.subsurvey(name, cadence, fitter))));
        return new SurveyDesign(subsurveys, Classifier.STANDARD, false);
    }

    public List<Subsurvey> subsurveys() {
        return subsurveys;
    }

    /** With each subsurvey on the cadence of its name, which it must have. */
    public SurveyDesign observedAt(Map<String, RecordedCadence> cadences) {
        return withCadences(subsurvey -> {
            Cadence cadence = cadences.get(subsurvey.name());
            if (cadence == null) {
                throw new IllegalArgumentException(
                        "the subsurvey %s has no cadence; those that have one are %s. Give it one with --cadence %s=FILE"
                                .formatted(
                                        UserText.quote(subsurvey.name()),
                                        cadences.keySet().stream()
                                                .map(UserText::quote)
                                                .collect(Collectors.joining(", ")),
                                        UserText.printable(subsurvey.name())));
            }
            return cadence;
        });
    }

    /** With this many times the days between the visits of its observing plans. */
    public SurveyDesign spacedBy(double factor) {
        require(factor >= 0.1 && factor <= 10, "visit-spacing must be from 0.1 to 10");
        return withCadences(subsurvey ->
                subsurvey.cadence() instanceof ObservingPlan plan ? plan.spacedBy(factor) : subsurvey.cadence());
    }

    Subsurvey drawSubsurvey(UniformRandomProvider random) {
        return Shares.pick(subsurveys, Subsurvey::share, random);
    }

    Classifier.Verdict classify(Subsurvey subsurvey, double oddsScale, UniformRandomProvider random) {
        return subsurvey.confirmedShare() == 1 ? Classifier.Verdict.CERTAIN_IA : classifier.classify(oddsScale, random);
    }

    private SurveyDesign withCadences(Function<Subsurvey, Cadence> cadence) {
        return new SurveyDesign(
                subsurveys.stream()
                        .map(subsurvey -> subsurvey.with(subsurvey.share(), cadence.apply(subsurvey)))
                        .toList(),
                classifier,
                countedAfterCuts);
    }
}
