package io.beamsstream.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.external.OtherProbes;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.population.PopulationForm;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.net.URLEncoder;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.Stream;

/** Settings as checkpoints held them before they had a digest, so that those still resume. No new setting needs a line here. */
final class UndigestedSettings {
    private static final Set<String> KNOWN = Set.of(
            ("cosmology spline-redshifts contaminant populations total-errors sampler particles sample blind-confirmed min-z max-z"
                            + " alpha beta mass-step mass-split peculiar-velocity min-p clip cut bias-table blinding-key likelihood"
                            + " subsurvey band-selection typical-errors bao cmb systematic prior")
                    .split(" ", -1));

    private UndigestedSettings() {}

    /** @param changed the names of the settings that are not at their defaults */
    static String of(Settings it, Set<String> changed, int particles) {
        StringJoiner text = new StringJoiner(" ")
                .add("cosmology=" + it.get(CosmologyParameters.FORM))
                .add("contaminant=" + it.get(ContaminantParameters.FORM))
                .add("total-errors=" + it.get(DistanceForm.TOTAL_ERRORS))
                .add("particles=" + particles)
                .add("sample=" + it.get(Cuts.KIND))
                .add("blind-confirmed=" + it.get(Cuts.IGNORE_CONFIRMATIONS))
                .add("z=" + it.get(Cuts.MIN_Z) + ".." + it.get(Cuts.MAX_Z))
                .add("alpha=" + it.get(Standardisation.ALPHA))
                .add("beta=" + it.get(Standardisation.BETA))
                .add("mass-step=" + it.get(DistanceForm.MASS_STEP) + "@" + it.get(Standardisation.MASS_SPLIT))
                .add("peculiar-velocity=" + it.get(Standardisation.PECULIAR_VELOCITY));
        if (it.get(Cuts.KIND) == Cuts.Kind.CUT) {
            text.add("min-p=" + it.get(Cuts.MIN_P)).add("clip=" + it.get(Cuts.CLIP));
        }
        it.get(Cuts.CONDITIONS).forEach(cut -> text.add("cut=" + cut));
        if (changed.contains("bias-table")) {
            text.add("bias-table=" + hash(it.get(DistanceForm.BIAS_TABLE).toString()));
        }
        Stream.of(SampleRules.BLINDING, AnalysisSettings.LIKELIHOOD)
                .forEach(setting -> addIfChanged(setting, it, text));
        it.get(PopulationForm.SUBSURVEYS)
                .keySet()
                .forEach(name -> text.add("subsurvey=" + URLEncoder.encode(name, UTF_8)));
        addIfChanged(PopulationForm.TYPICAL_ERRORS, it, text);
        it.get(OtherProbes.BAO).ifPresent(bao -> text.add("bao=" + hash(bao.numbers())));
        addIfChanged(OtherProbes.CMB, it, text);
        changed.stream().filter(name -> !KNOWN.contains(name)).forEach(text::add);
        return text.toString();
    }

    private static void addIfChanged(Setting<?> setting, Settings settings, StringJoiner text) {
        if (!settings.agreesWith(Settings.DEFAULTS, setting)) {
            text.add(setting.name + "=" + settings.written(setting));
        }
    }

    private static UUID hash(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
    }
}
