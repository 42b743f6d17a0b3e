package io.beamsstream.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.BiasTable;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.PosteriorModel;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * Everything that decides a posterior apart from the catalogue, as text. Checkpoints store it, so a new setting must
 * leave the text alone while it is at its default: otherwise an upgrade would rebuild every posterior.
 */
final class Fingerprint {
    private static final String BLINDING = "blinding-key";

    private Fingerprint() {}

    static String of(ModelSpec spec, PosteriorModel<?> model, SampleSpec sample, int particles) {
        StringJoiner text = new StringJoiner(" ")
                .add("cosmology=" + spec.cosmology())
                .add("contaminant=" + spec.contaminant())
                .add("total-errors=" + spec.totalErrors())
                .add("particles=" + particles)
                .add("sample=" + sample.kind())
                .add("blind-confirmed=" + sample.blind())
                .add("z=" + sample.minZ() + ".." + sample.maxZ())
                .add("alpha=" + sample.alpha())
                .add("beta=" + sample.beta())
                .add("mass-step=" + sample.massStep() + "@" + sample.massSplit())
                .add("peculiar-velocity=" + sample.peculiarVelocity());
        if (sample.kind() == SampleSpec.Kind.CUT) {
            text.add("min-p=" + sample.minP()).add("clip=" + sample.clip());
        }
        sample.cuts().forEach(cut -> text.add("cut=" + cut));
        if (sample.biasTable() != BiasTable.EMPTY) {
            text.add("bias-table="
                    + UUID.nameUUIDFromBytes(sample.biasTable().toString().getBytes(UTF_8)));
        }
        if (spec.blinding().isOn()) {
            text.add(BLINDING + "=" + spec.blinding().id());
        }
        model.settings().forEach(text::add);
        model.prior().priors().forEach((name, prior) -> text.add(name + "~" + prior));
        return text.toString();
    }

    /** With any number of particles. */
    static boolean isOf(String fingerprint, ModelSpec spec, PosteriorModel<?> model, SampleSpec sample) {
        return fingerprint.replaceFirst(" particles=\\d+ ", " particles=0 ").equals(of(spec, model, sample, 0));
    }

    /** The settings that are in only one of two fingerprints. This is published, so it says no more of a key than that. */
    static String difference(String before, String after) {
        return "was [" + missingFrom(after, before) + "], is [" + missingFrom(before, after) + "]";
    }

    private static String missingFrom(String fingerprint, String other) {
        List<String> present = List.of(fingerprint.split(" ", -1));
        return Arrays.stream(other.split(" ", -1))
                .filter(setting -> !present.contains(setting))
                .map(setting -> setting.startsWith(BLINDING) ? BLINDING : setting)
                .collect(Collectors.joining(" "));
    }
}
