package io.beamsstream.analysis;

import io.beamsstream.analysis.selection.Selection;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a checkpoint's particles must be of, for one posterior to resume from them: its document, and its parameters, of which
 * the catalogue adds some. A checkpoint stores both as words, so that a change can be named.
 */
final class CheckpointKey {
    private static final String DIGEST = "digest=";
    private static final String BLINDING = Selection.BLINDING.name;
    private static final Pattern PARTICLES = Pattern.compile(" particles=(\\d{1,6}) ");

    final String digest;

    private final Settings settings;
    private final AnalysisDocument document;
    private final int particles;
    private final String parameters;

    CheckpointKey(AnalysisSpec spec, ContaminantForm form, PosteriorModel<?> model, SamplerSpec sampler) {
        settings = spec.settingsOf(form);
        document = new AnalysisDocument(spec, form, sampler);
        digest = document.digest();
        particles = sampler.particles();
        parameters = model.prior().priors().entrySet().stream()
                .map(prior -> " " + prior.getKey() + "~" + prior.getValue())
                .collect(Collectors.joining());
    }

    /** With as many particles as the stored words name. */
    static boolean fitsButForParticles(String stored, AnalysisSpec spec, PosteriorModel<?> model) {
        Matcher count = PARTICLES.matcher(stored);
        return count.find()
                && new CheckpointKey(
                                spec,
                                spec.get(ContaminantParameters.FORM),
                                model,
                                new SamplerSpec(SamplerSpec.Method.SMC, Integer.parseInt(count.group(1)), 0, 0, null))
                        .fits(stored);
    }

    boolean fits(String stored) {
        return stored.startsWith(DIGEST)
                ? stored.startsWith(DIGEST + digest + " ") && stored.endsWith(" ;" + parameters)
                : stored.equals(inTheFormOf(stored));
    }

    /** This is published, so it says no more of a key than that it has changed. */
    String changeFrom(String stored) {
        String now = inTheFormOf(stored);
        return "was [" + missingFrom(now, stored) + "], is [" + missingFrom(stored, now) + "]";
    }

    @Override
    public String toString() {
        return DIGEST + digest + " " + String.join(" ", document.words()) + " ;" + parameters;
    }

    private String inTheFormOf(String stored) {
        return stored.startsWith(DIGEST)
                ? toString()
                : UndigestedSettings.of(settings, document.changedNames(), particles) + parameters;
    }

    private static String missingFrom(String words, String other) {
        Set<String> present = Set.copyOf(List.of(words.split(" ", -1)));
        return Arrays.stream(other.split(" ", -1))
                .filter(word -> !present.contains(word) && !word.startsWith(DIGEST))
                .map(word -> word.startsWith(BLINDING) ? BLINDING : word)
                .collect(Collectors.joining(" "));
    }
}
