package io.beamsstream.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.BiasTable;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.testing.Engine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The records by which the first releases described an analysis. */
@SuppressWarnings("deprecation")
class FirstSpecsTest {
    private final ModelSpec model = new ModelSpec(
            CosmologyForm.FLAT_WCDM, ContaminantForm.LINEAR, 2, true, Map.of("h0", ParameterPrior.parse("fixed(70)")));
    private final SampleSpec sample = new SampleSpec(
            SampleSpec.Kind.ALL, 0.5, 4, true, 0.02, 1, List.of("x1>-3"), 0.1, 3, 0.05, 9, 200, BiasTable.EMPTY);
    private final AnalysisSpec spec = new AnalysisSpec("main", model, sample, List.of(ContaminantForm.PADE));

    @Test
    void anAnalysisGivesBackWhatItWasMadeOf() {
        assertThat(spec.model()).isEqualTo(model);
        assertThat(spec.sample()).isEqualTo(sample);
        assertThat(spec.rivals()).containsExactly(ContaminantForm.PADE);
        assertThat(spec.models())
                .map(each -> each.spec().contaminant())
                .containsExactly(ContaminantForm.LINEAR, ContaminantForm.PADE);
    }

    @Test
    void itIsTheAnalysisOfTheSameOptions() {
        AnalysisSpec ofOptions = Cli.analyses(
                        "--cosmology flat-wcdm --contaminant linear --populations 2 --total-errors --prior h0=fixed(70) --blind-confirmed",
                        "--min-z 0.02 --max-z 1 --cut x1>-3 --alpha 0.1 --beta 3 --mass-step 0.05 --mass-split 9 --peculiar-velocity 200")
                .get(0);

        assertThat(new AnalysisDocument(spec, Engine.sampler(128, 1)).digest())
                .isEqualTo(new AnalysisDocument(ofOptions, Engine.sampler(128, 1)).digest());
    }
}
