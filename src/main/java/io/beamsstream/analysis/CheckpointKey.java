package io.beamsstream.analysis;

import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What a checkpoint's particles must be of, for one posterior to resume from them: its document, and its parameters, of which
 * the catalogue adds some. A checkpoint stores both as words, so that a change can be named.
 */
final class CheckpointKey {
    private static final String DIGEST = "digest=";
    private static final String BLINDING = SampleRules.BLINDING.name;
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

    /** That of an analysis's own posterior, with as many particles as the stored words name. Empty unless it fits them. */
    static Optional<CheckpointKey> fitting(String stored, AnalysisSpec spec, PosteriorModel<?> model) {
        return PARTICLES
                .matcher(stored)
                .results()
                .findFirst()
                .map(count -> new SamplerSpec(SamplerSpec.Method.SMC, Integer.parseInt(count.group(1)), 0, 0, null))
                .map(sampler -> new CheckpointKey(spec, spec.forms().get(0), model, sampler))
                .filter(key -> key.fits(stored));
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
