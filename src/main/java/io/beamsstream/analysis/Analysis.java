package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.diagnostics.SampleStatistics;
import io.beamsstream.analysis.posterior.ChainPosterior;
import io.beamsstream.analysis.posterior.ParticlePosterior;
import io.beamsstream.analysis.posterior.ParticleState;
import io.beamsstream.analysis.posterior.Posterior;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.analysis.posterior.Target;
import io.beamsstream.analysis.posterior.UpdateMode;
import io.beamsstream.analysis.report.ContaminantMessage;
import io.beamsstream.analysis.report.EstimateMessage;
import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.analysis.selection.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.jspecify.annotations.Nullable;

/** One sample of the catalogue, and the posteriors that follow it: the analysis's own first, then its rivals'. */
final class Analysis<T extends FittedObject> {
    /** Its name keys its checkpoint. */
    private record Member<T extends FittedObject>(
            String name, ContaminantForm form, CheckpointKey key, Posterior<T> posterior) {}

    final AnalysisSpec spec;
    final Sample<T> sample;

    /** Slots whose membership may have changed since someone last asked. */
    final BitSet touched = new BitSet();

    private final List<Member<T>> members = new ArrayList<>();
    private final Catalog catalog;
    private final SamplingContext context;
    private final UniformRandomProvider random;
    private final Map<String, Long> savedGenerations = new HashMap<>();
    private @Nullable SampleStatistics<T> statistics;
    private final boolean leading;
    private boolean settled;

    /** The last comparison for which every form had taken in the same objects. */
    private @Nullable JsonNode forms;

    /** Takes in the catalogue as it stands. Posteriors with no usable checkpoint are built by the first update. */
    Analysis(
            AnalysisDefinition<T> definition,
            boolean leading,
            Catalog catalog,
            SamplingContext context,
            Map<String, Checkpoint> checkpoints) {
        this.leading = leading;
        this.catalog = catalog;
        this.context = context;
        spec = definition.spec();
        random = context.random(spec.name(), catalog.size());
        sample = new Sample<>(definition.selection(), catalog);
        sample.takeInCatalog();
        for (ContaminantForm form : spec.forms()) {
            String name = members.isEmpty() ? spec.name() : spec.name() + "/" + form;
            Target<T> target = new Target<>(
                    name, definition.model(form), sample.objects, definition.move(), leading && members.isEmpty());
            CheckpointKey key = new CheckpointKey(spec, form, target.model(), context.sampler());
            Posterior<T> posterior = context.sampler().method() == SamplerSpec.Method.METROPOLIS
                    ? new ChainPosterior<>(target, context)
                    : resume(target, key, checkpoints);
            members.add(new Member<>(name, form, key, posterior));
        }
    }

    List<String> posteriorNames() {
        return members.stream().map(Member::name).toList();
    }

    void update(BitSet changed, UpdateMode mode, long deadline) {
        List<Sample.Edit<T>> edits = sample.review(changed, mode == UpdateMode.FINAL || isOverdue());
        step(edits.stream().filter(edit -> edit.before() != null).toList(), mode);
        List<Sample.Edit<T>> arrivals = new ArrayList<>(
                edits.stream().filter(edit -> edit.before() == null).toList());
        ListSampler.shuffle(random, arrivals);
        for (int from = 0, to; from < arrivals.size(); from = to) {
            to = Math.min(arrivals.size(), from + SamplingContext.chunkAfter(sample.objects.size()));
            step(arrivals.subList(from, to), mode);
        }
        members.forEach(member -> member.posterior.maintain(mode, deadline));
        followInStatistics(changed, edits, mode);
        settled = mode == UpdateMode.FINAL;
    }

    /** Hands the catalogue to an analysis with other parameters, which says how they differ and builds afresh. */
    Analysis<?> replaceWith(AnalysisSpec other) {
        Map<String, Checkpoint> checkpoints = new HashMap<>();
        forgetSavedCheckpoints();
        collectCheckpoints(checkpoints);
        abandon();
        return new Analysis<>(AnalysisDefinition.of(other), leading, catalog, context, checkpoints);
    }

    void abandon() {
        members.forEach(member -> member.posterior.abandon());
    }

    /** Says which of two models the data prefer, if they are the same data. */
    void compareFits(Analysis<?> reference, ObjectNode comparison) {
        if (spec.hasTheDataOf(reference.spec)
                && sample.objects.size() == reference.sample.objects.size()
                && posterior().lag() + reference.posterior().lag() == 0
                && posterior() instanceof ParticlePosterior<T> own
                && reference.posterior() instanceof ParticlePosterior<?> theirs) {
            comparison.put("logBayesFactor", own.logEvidence() - theirs.logEvidence());
            // A best fit costs a pass over the data, and means little where priors hold some parameters.
            if (settled
                    && !sample.selection.likelihood.hasGradient()
                    && !reference.sample.selection.likelihood.hasGradient()) {
                comparison.put("deltaChi2", 2 * (theirs.bestLogLikelihood() - own.bestLogLikelihood()));
            }
        }
    }

    boolean isOverdue() {
        return members.stream().anyMatch(member -> member.posterior.isOverdue());
    }

    SampleStatistics<T> statistics() {
        if (statistics == null) {
            statistics = new SampleStatistics<>(sample, catalog, posterior(), context.evaluator());
            touched.set(0, catalog.size());
        }
        return statistics;
    }

    /** As of the last update. */
    Report report(long sequence, @Nullable Instant time) {
        PosteriorSamples<T> samples = posterior().samples();
        ObjectNode heading = EstimateMessage.heading(
                spec, members.get(0).key.digest, posterior().objects(), sequence, time);
        ObjectNode estimate = EstimateMessage.of(heading, spec, sample, posterior(), samples, statistics());
        if (members.size() > 1 && members.stream().allMatch(member -> member.posterior.lag() == 0)) {
            Map<ContaminantForm, ParticlePosterior<T>> compared = new TreeMap<>();
            members.forEach(member -> compared.put(member.form, (ParticlePosterior<T>) member.posterior));
            forms = ContaminantMessage.comparison(compared);
        }
        ObjectNode contaminants = ContaminantMessage.of(heading, estimate, samples, statistics(), forms);
        return new Report(
                estimate, contaminants, samples.parameters(), new FittedModel<>(spec, sample.selection, samples));
    }

    /** Adds a checkpoint of each posterior whose particles have moved since the last call. */
    void collectCheckpoints(Map<String, Checkpoint> checkpoints) {
        for (Member<T> member : members) {
            long generation = member.posterior.generation();
            if (member.posterior instanceof ParticlePosterior<T> particles
                    && !Objects.equals(savedGenerations.put(member.name, generation), generation)) {
                checkpoints.put(member.name, particles.checkpoint(member.key.toString()));
            }
        }
    }

    void forgetSavedCheckpoints() {
        savedGenerations.clear();
    }

    private Posterior<T> posterior() {
        return members.get(0).posterior;
    }

    private Posterior<T> resume(Target<T> target, CheckpointKey key, Map<String, Checkpoint> checkpoints) {
        Checkpoint saved = checkpoints.get(target.name());
        if (saved != null && key.fits(saved.settings())) {
            savedGenerations.put(target.name(), 0L);
            return new ParticlePosterior<>(target, context, saved);
        }
        String change = saved == null ? "this analysis is new" : key.changeFrom(saved.settings());
        return new ParticlePosterior<>(
                target,
                context,
                checkpoints.isEmpty()
                        ? new ParticleState.Unbuilt()
                        : new ParticleState.Stale("the settings changed: " + change));
    }

    private void step(List<Sample.Edit<T>> edits, UpdateMode mode) {
        if (edits.isEmpty()) {
            return;
        }
        ObjectColumns<T> added = sample.objects.sameLayout(List.of());
        ObjectColumns<T> removed = sample.objects.sameLayout(List.of());
        for (Sample.Edit<T> edit : edits) {
            if (edit.after() != null) {
                added.add(edit.after());
            }
            if (edit.before() != null) {
                removed.add(edit.before());
            }
        }
        members.forEach(member -> member.posterior.absorb(added, removed, mode));
        edits.forEach(sample::apply);
    }

    private void followInStatistics(BitSet changed, List<Sample.Edit<T>> edits, UpdateMode mode) {
        touched.or(changed);
        if (statistics == null || statistics.isStale(posterior(), edits.size(), mode)) {
            statistics = null;
            return;
        }
        BitSet unedited = (BitSet) changed.clone();
        for (Sample.Edit<T> edit : edits) {
            statistics.follow(edit);
            unedited.clear(edit.slot());
        }
        // A spectrum for an object that already had P = 1 changes nothing but who counts as unconfirmed.
        for (int slot : unedited.stream().toArray()) {
            statistics.follow(new Sample.Edit<>(slot, sample.at(slot), sample.at(slot)));
        }
    }
}
