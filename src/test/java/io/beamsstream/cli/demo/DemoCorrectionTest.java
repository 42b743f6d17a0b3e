package io.beamsstream.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.Cli;
import io.beamsstream.cli.CommandParser;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.simulation.Truth;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Mixin;

class DemoCorrectionTest {
    private final List<String> notes = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({
        "'', true, 0",
        "--cosmology flat-wcdm, true, 0",
        "--biascor none, false, 0",
        "--contaminant linear, false, 1",
        "--model salt3, false, 1"
    })
    void theMainAnalysisIsCorrectedWhereTheStoredCorrectionSuitsIt(String given, boolean corrected, int noted)
            throws IOException, TableException {
        Options options = new Options();
        CommandParser.of(options)
                .parseArgs(Cli.words("--likelihood population --default-p 0.85", given)
                        .toArray(String[]::new));
        options.salt3.defaultToSynthetic();
        options.analysis.includeBiased();
        options.analysis.defaultSubsurveys(Truth.standard().depths());

        DemoCorrection.applyTo(options.analysis, options.salt3, notes::add);

        assertThat(options.analysis.analyses(warning -> {}))
                .extracting(spec -> spec.get(Biascor.SETTING).correction() != null)
                .containsExactly(corrected, false);
        assertThat(notes).hasSize(noted);
    }

    static final class Options {
        @Mixin
        AnalysisOptions analysis = new AnalysisOptions();

        @Mixin
        Salt3Options salt3 = new Salt3Options();
    }
}
