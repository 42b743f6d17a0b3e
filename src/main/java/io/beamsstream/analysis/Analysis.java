package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.SampleStatistics;
import io.beamsstream.analysis.posterior.ChainPosterior;
import io.beamsstream.analysis.posterior.ParticlePosterior;
import io.beamsstream.analysis.posterior.Posterior;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.analysis.posterior.UpdateMode;
import io.beamsstream.analysis.selection.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.HubbleDiagram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.jspecify.annotations.Nullable;

/** One sample of the catalogue, and the posteriors that follow it: the analysis's own first, then its rivals'. */
@Internal
public final class Analysis {
    public final AnalysisSpec spec;
    public final Sample sample;
    public final List<Posterior> posteriors = new ArrayList<>();
    final List<String> posteriorNames = new ArrayList<>();

    /** Slots whose membership may have changed since someone last asked. */
    final BitSet touched = new BitSet();

    private final Catalog catalog;
    private final SamplingContext context;
    private final UniformRandomProvider random;
    private final Map<String, Long> savedGenerations = new HashMap<>();
    private @Nullable SampleStatistics census;

    /** Takes in the catalogue as it stands. Posteriors with no usable checkpoint are built by the first update. */
    Analysis(AnalysisSpec spec, Catalog catalog, SamplingContext context, Map<String, Checkpoint> checkpoints) {
        this.spec = spec;
        this.catalog = catalog;
        this.context = context;
        random = context.random(spec.name(), catalog.size());
        sample = new Sample(spec, catalog);
        sample.takeInCatalog();
        for (BeamsModel model : spec.models()) {
            String name = posteriorName(spec, model);
            posteriorNames.add(name);
            posteriors.add(
                    context.sampler().method() == SamplerSpec.Method.METROPOLIS
                            ? new ChainPosterior(name, model, sample.diagram, context)
                            : resume(name, model, checkpoints));
        }
    }

    private static String posteriorName(AnalysisSpec spec, BeamsModel model) {
        boolean own = model.spec().contaminant() == spec.model().contaminant();
        return own ? spec.name() : spec.name() + "/" + model.spec().contaminant();
    }

    public Posterior posterior() {
        return posteriors.get(0);
    }

    void update(BitSet changed, UpdateMode pace) {
        List<Sample.Edit> edits = sample.review(changed, pace == UpdateMode.FINAL || isOverdue());
        step(edits.stream().filter(edit -> edit.before() != null).toList(), pace);
        List<Sample.Edit> arrivals = new ArrayList<>(
                edits.stream().filter(edit -> edit.before() == null).toList());
        ListSampler.shuffle(random, arrivals);
        for (int from = 0, to; from < arrivals.size(); from = to) {
            to = Math.min(arrivals.size(), from + SamplingContext.chunkAfter(sample.diagram.size()));
            step(arrivals.subList(from, to), pace);
        }
        posteriors.forEach(posterior -> posterior.maintain(pace));
        followInCensus(changed, edits, pace);
    }

    boolean isOverdue() {
        return posteriors.stream().anyMatch(Posterior::isOverdue);
    }

    public SampleStatistics census() {
        if (census == null) {
            census = new SampleStatistics(sample, catalog, posterior(), context.evaluator());
            touched.set(0, catalog.size());
        }
        return census;
    }

    /** Adds a checkpoint of each posterior whose particles have moved since the last call. */
    void collectCheckpoints(Map<String, Checkpoint> checkpoints) {
        for (Posterior posterior : posteriors) {
            if (posterior instanceof ParticlePosterior particles) {
                String name = posteriorName(spec, particles.model);
                if (!Objects.equals(savedGenerations.put(name, posterior.generation()), posterior.generation())) {
                    checkpoints.put(name, particles.checkpoint(fingerprint(particles.model)));
                }
            }
        }
    }

    void forgetSavedCheckpoints() {
        savedGenerations.clear();
    }

    private Posterior resume(String name, BeamsModel model, Map<String, Checkpoint> checkpoints) {
        Checkpoint saved = checkpoints.get(name);
        if (saved != null && saved.settings().equals(fingerprint(model))) {
            savedGenerations.put(name, 0L);
            return new ParticlePosterior(name, model, sample.diagram, context, saved);
        }
        ParticlePosterior fresh = new ParticlePosterior(name, model, sample.diagram, context, null);
        if (saved != null) {
            fresh.abandon("the settings changed: " + Fingerprint.difference(saved.settings(), fingerprint(model)));
        } else if (!checkpoints.isEmpty()) {
            fresh.abandon("the settings changed: this analysis is new");
        }
        return fresh;
    }

    private String fingerprint(BeamsModel model) {
        return Fingerprint.of(model, spec.sample(), context.sampler().particles());
    }

    private void step(List<Sample.Edit> edits, UpdateMode pace) {
        if (edits.isEmpty()) {
            return;
        }
        HubbleDiagram added = new HubbleDiagram();
        HubbleDiagram removed = new HubbleDiagram();
        for (Sample.Edit edit : edits) {
            if (edit.after() != null) {
                added.add(edit.after());
            }
            if (edit.before() != null) {
                removed.add(edit.before());
            }
        }
        posteriors.forEach(posterior -> posterior.absorb(added, removed, pace));
        edits.forEach(sample::apply);
    }

    private void followInCensus(BitSet changed, List<Sample.Edit> edits, UpdateMode pace) {
        touched.or(changed);
        if (census == null || census.isStale(posterior(), edits.size(), pace)) {
            census = null;
            return;
        }
        BitSet unedited = (BitSet) changed.clone();
        for (Sample.Edit edit : edits) {
            census.follow(edit);
            unedited.clear(edit.slot());
        }
        // A spectrum for an object that already had P = 1 changes nothing but who counts as unconfirmed.
        for (int slot : unedited.stream().toArray()) {
            census.follow(new Sample.Edit(slot, sample.at(slot), sample.at(slot)));
        }
    }
}
