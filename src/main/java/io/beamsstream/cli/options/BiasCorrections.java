package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.CorrectionSettings;
import io.beamsstream.analysis.biascor.CorrectionLearner;
import io.beamsstream.analysis.biascor.Simulation;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.output.ProgressLine;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.Biascor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Learns a correction for each analysis whose {@code --biascor} names a simulation's tables, under that analysis's own settings. */
@Internal
public final class BiasCorrections {
    private final Map<List<Path>, Simulation> simulations = new HashMap<>();

    /** By the tables and the settings that count, since many analyses differ only in others. */
    private final Map<List<Object>, BiasCorrection> learnt = new HashMap<>();

    private BiasCorrections() {}

    public static List<AnalysisSpec> learnFor(
            List<AnalysisSpec> analyses, TableArguments reader, int threads, Terminal terminal)
            throws IOException, TableException {
        List<AnalysisSpec> waiting = analyses.stream()
                .filter(spec -> !spec.get(Biascor.SETTING).tables().isEmpty())
                .toList();
        if (waiting.isEmpty()) {
            return analyses;
        }
        reader.suit(analyses);
        BiasCorrections corrections = new BiasCorrections();
        List<AnalysisSpec> corrected = new ArrayList<>(analyses);
        try (Evaluator evaluator = new Evaluator(threads)) {
            for (AnalysisSpec spec : waiting) {
                List<Path> tables = spec.get(Biascor.SETTING).tables();
                List<Object> key = List.of(tables, CorrectionSettings.toJson(spec));
                BiasCorrection correction = corrections.learnt.get(key);
                if (correction == null) {
                    correction = learn(corrections.read(tables, waiting, reader, terminal), spec, evaluator, terminal);
                    corrections.learnt.put(key, correction);
                }
                corrected.set(analyses.indexOf(spec), spec.with(Biascor.SETTING, Biascor.learnt(correction)));
            }
        }
        return corrected;
    }

    public static BiasCorrection learn(Simulation simulation, AnalysisSpec spec, Evaluator evaluator, Terminal terminal)
            throws TableException {
        BiasCorrection correction;
        try (ProgressLine progress = terminal.startProgress("Fitting the simulation")) {
            correction = CorrectionLearner.learn(simulation, spec, evaluator, terminal::warn);
        }
        Cosmology truth = correction.simulation().cosmology();
        terminal.note(String.format(
                Locale.ROOT,
                "The bias of %s is learnt from %d of %d simulated objects, %d of them not Ia. Their universe has omega_m = %.3f, omega_lambda = %.3f, w0 = %.2f and wa = %.2f",
                spec.name(),
                correction.simulation().objects(),
                simulation.catalog.size(),
                correction.simulation().nonIa(),
                truth.omegaM(),
                truth.omegaLambda(),
                truth.w0(),
                truth.wa()));
        return correction;
    }

    private Simulation read(List<Path> tables, List<AnalysisSpec> analyses, TableArguments reader, Terminal terminal)
            throws IOException, TableException {
        Simulation simulation = simulations.get(tables);
        if (simulation == null) {
            simulation = new Simulation(AnalysisSpec.cutFields(analyses));
            reader.readInto(simulation, tables, analyses, false, terminal);
            simulations.put(tables, simulation);
        }
        return simulation;
    }
}
