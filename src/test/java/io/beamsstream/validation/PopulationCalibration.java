package io.beamsstream.validation;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.PopulationMock;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;

/** Surveys drawn from the population model under truths from its prior, and streamed. Intervals must hold those truths. */
final class PopulationCalibration {
    /** The sampler's own, but for those whose defaults allow surveys that find nothing, or whose contaminants are all. */
    static final String OPTIONS = PopulationMock.OPTIONS
            + " --cosmology flat-wcdm --prior omega_m=uniform(0.1,0.6) --prior w0=uniform(-1.6,-0.5) --prior h0=uniform(60,80)"
            + " --prior sigma_ia=log-uniform(0.05,0.2) --prior A=log-uniform(0.3,3) --prior sigma_non_ia=log-uniform(0.3,1)"
            + " --prior a0=gaussian(1.5,0.5) --prior a1=gaussian(0,1) --prior a2=gaussian(0,1)";

    private static final JointPrior PRIOR =
            AnalysisDefinition.of(Cli.analyses(OPTIONS).get(0)).models().get(0).prior();

    /** So small that the weights follow some batches, and others get new particles. */
    private static final int BATCH = 30;

    private record Trial(Map<String, Double> truth, JsonNode estimate, int rebuilds) {}

    private final List<Trial> trials;

    /** The first objects of each survey come at once, and the rest in batches. */
    PopulationCalibration(int surveys, int first, int objects, int particles) {
        trials = IntStream.rangeClosed(1, surveys)
                .parallel()
                .mapToObj(seed -> trial(seed, first, objects, particles))
                .toList();
    }

    static List<Parameter> parameters() {
        return PRIOR.free();
    }

    /** The share of these parameters' intervals that hold their truths. */
    double coverage(List<Parameter> parameters, String interval) {
        return trials.stream()
                .flatMapToDouble(trial -> parameters.stream().mapToDouble(parameter -> {
                    JsonNode ends = trial.estimate
                            .path("parameters")
                            .path(parameter.name())
                            .path(interval);
                    double truth = trial.truth.get(parameter.name());
                    return ends.get(0).asDouble() <= truth
                                    && truth <= ends.get(1).asDouble()
                            ? 1
                            : 0;
                }))
                .average()
                .orElseThrow();
    }

    long withRebuilds() {
        return trials.stream().filter(trial -> trial.rebuilds > 0).count();
    }

    long withDisagreements() {
        return trials.stream()
                .filter(trial ->
                        trial.estimate.at("/health/warnings").toString().contains("disagrees"))
                .count();
    }

    private static Trial trial(int seed, int first, int objects, int particles) {
        // Negated, so that the truth and the survey do not share their random numbers.
        ParameterValues drawn = PRIOR.values(PRIOR.draw(RandomSource.XO_SHI_RO_256_PP.create((long) -seed)));
        Map<String, Double> truth = parameters().stream().collect(Collectors.toMap(Parameter::name, drawn::of));
        List<Detection> survey = PopulationMock.draw(objects, seed, truth);
        Engine engine =
                Engine.of(OPTIONS, Engine.sampler(particles, seed)).stream(survey.subList(0, first), first).stream(
                        survey.subList(first, objects), BATCH);
        return new Trial(truth, engine.estimate(), engine.rebuilds.size());
    }
}
