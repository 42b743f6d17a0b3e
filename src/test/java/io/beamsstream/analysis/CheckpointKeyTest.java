package io.beamsstream.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.Contents;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.testing.Engine;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class CheckpointKeyTest {
    /** Each line has options, and the settings that a checkpoint of format 2 held under them. */
    @ParameterizedTest
    @CsvFileSource(resources = "/state-format-2-settings.tsv", delimiter = '\t')
    void aCheckpointFromBeforeDigestsFitsItsOwnSettingsAndNoOthers(String options, String stored) {
        assertThat(key(options, 128).fits(stored)).isTrue();
        assertThat(key(options, 256).fits(stored)).isFalse();
        assertThat(key(options + " --cut c<1", 128).fits(stored)).isFalse();
        assertThat(key(options + " --cut c<1", 128).changeFrom(stored)).isEqualTo("was [], is [cut=c<1.0]");
    }

    @Test
    void aDepthCountsThoughItsPriorIsGiven() {
        String options = "--likelihood population --prior limit.deep=gaussian(24,0.5) --subsurvey deep=";
        String stored = key(options + 24, 128).toString();

        assertThat(key(options + 24, 128).fits(stored)).isTrue();
        assertThat(key(options + 23, 128).fits(stored)).isFalse();
        assertThat(key(options + 23, 128).changeFrom(stored))
                .isEqualTo("was [subsurvey={deep=24.0}], is [subsurvey={deep=23.0}]");
    }

    @Test
    void aChangeOfKeyIsNamedAndNotShown() {
        assertThat(key("--blinding-key b", 128)
                        .changeFrom(key("--blinding-key a", 128).toString()))
                .isEqualTo("was [blinding-key], is [blinding-key]");
    }

    @Test
    void parametersThatTheCatalogueAddsChangeTheKeyButNotTheDigest() {
        AnalysisSpec spec = Cli.analyses("--systematic *").get(0);
        CheckpointKey before = key(spec, 128);
        CheckpointKey after = key(spec.among(new Contents(List.of("dust"), List.of(), List.of())), 128);

        assertThat(after.fits(before.toString())).isFalse();
        assertThat(before.fits(after.toString())).isFalse();
        assertThat(after.digest).isEqualTo(before.digest);
    }

    private static CheckpointKey key(String options, int particles) {
        return key(Cli.analyses(options).get(0), particles);
    }

    private static CheckpointKey key(AnalysisSpec spec, int particles) {
        ContaminantForm form = spec.forms().get(0);
        return new CheckpointKey(spec, form, AnalysisDefinition.of(spec).model(form), Engine.sampler(particles, 1));
    }
}
