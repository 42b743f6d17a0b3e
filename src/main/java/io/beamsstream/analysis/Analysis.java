package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.diagnostics.SampleStatistics;
import io.beamsstream.analysis.posterior.FrozenSample;
import io.beamsstream.analysis.posterior.MetropolisCheck;
import io.beamsstream.analysis.posterior.ParticlePosterior;
import io.beamsstream.analysis.posterior.Posterior;
import io.beamsstream.analysis.posterior.PosteriorDefinition;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.analysis.posterior.UpdateMode;
import io.beamsstream.analysis.report.ContaminantMessage;
import io.beamsstream.analysis.report.ContourComparison;
import io.beamsstream.analysis.report.EstimateMessage;
import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.analysis.tension.RecentTension;
import io.beamsstream.analysis.tension.ScoreTest;
import io.beamsstream.analysis.tension.SplitRounds;
import io.beamsstream.analysis.tension.Tension;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.model.external.OtherProbes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ListSampler;
import org.jspecify.annotations.Nullable;

/** One sample of the catalogue, and the posteriors that follow it: the analysis's own first, then its rivals'. */
final class Analysis<T extends FittedObject> {
    /** Its name keys its checkpoint. */
    private record Member<T extends FittedObject>(
            String name, ContaminantForm form, CheckpointKey key, ParticlePosterior<T> posterior) {}

    /** How much longer a sample's first objects wait for their build. Particles follow a backlog more cheaply than they catch up on it. */
    private static final Duration FIRST_PATIENCE = Duration.ofSeconds(10);

    final AnalysisSpec spec;
    final Sample<T> sample;

    /** Slots whose membership may have changed since someone last asked. */
    final BitSet touched = new BitSet();

    private final PosteriorDefinition<T> own;
    private final String digest;

    /** None under the Metropolis check, which follows nothing, and samples the objects as they are when it is asked. */
    private final List<Member<T>> members = new ArrayList<>();

    private final Catalog catalog;
    private final SamplingContext context;
    private final UniformRandomProvider random;
    private final Map<String, Long> savedGenerations = new HashMap<>();
    private final SplitRounds<T> splits;
    private final RecentTension withProbes = new RecentTension();
    private RecentTension withReference = new RecentTension();
    private @Nullable Sample<?> comparedWith;
    private UpdateMode lastMode = UpdateMode.LIVE;

    /** How many times an object has come, gone or changed. */
    private long edited;

    /** These two are worked out when they are wanted. */
    private @Nullable Posterior<T> posterior;

    private @Nullable SampleStatistics<T> statistics;

    /** The last comparison for which every form had taken in the same objects. */
    private @Nullable JsonNode forms;

    /** Takes in the catalogue as it stands. The first update starts to build the posteriors that have no usable checkpoint. */
    Analysis(
            AnalysisDefinition<T> definition,
            boolean leading,
            Catalog catalog,
            SamplingContext context,
            Map<String, Checkpoint> checkpoints) {
        this.catalog = catalog;
        this.context = context;
        spec = definition.spec();
        random = context.random(spec.name(), catalog.size());
        sample = new Sample<>(definition.rules(), catalog);
        sample.takeInCatalog();
        own = define(definition, spec.name(), spec.forms().get(0), leading);
        splits = new SplitRounds<>(sample, own, context);
        digest = new CheckpointKey(spec, spec.forms().get(0), own.model(), context.sampler).digest;
        if (context.sampler.method() == SamplerSpec.Method.SMC) {
            for (ContaminantForm form : spec.forms()) {
                members.add(resume(
                        members.isEmpty() ? own : define(definition, spec.name() + "/" + form, form, false),
                        form,
                        checkpoints));
            }
        }
    }

    List<String> posteriorNames() {
        return members.stream().map(Member::name).toList();
    }

    /** Whether it has a posterior of its own, without which it has no report and no statistics. */
    boolean isBuilt() {
        return members.isEmpty() || particles().isBuilt();
    }

    boolean isSaved() {
        return members.stream().allMatch(member -> member.posterior.isBuilt() && isSaved(member));
    }

    /** One for each posterior whose last job failed. */
    List<String> failures() {
        return members.stream()
                .flatMap(member -> member.posterior.failure().stream())
                .toList();
    }

    void update(BitSet changed, UpdateMode mode, long deadline) {
        long until = sample.objects.isEmpty() ? deadline + FIRST_PATIENCE.toNanos() : deadline;
        List<Sample.Edit<T>> edits = sample.review(changed, mode == UpdateMode.FINAL || isPosteriorOverdue());
        step(edits.stream().filter(edit -> edit.before() != null).toList(), mode);
        List<Sample.Edit<T>> arrivals = new ArrayList<>(
                edits.stream().filter(edit -> edit.before() == null).toList());
        ListSampler.shuffle(random, arrivals);
        for (int from = 0, to; from < arrivals.size(); from = to) {
            to = Math.min(arrivals.size(), from + SamplingContext.chunkAfter(sample.objects.size()));
            step(arrivals.subList(from, to), mode);
        }
        members.forEach(member -> member.posterior.maintain(mode, until));
        posterior = members.isEmpty() && edits.isEmpty() ? posterior : null;
        followInStatistics(changed, edits, mode);
        edited += edits.size();
        lastMode = mode;
        splits.maintain(isUpToDate(), mode, () -> posterior().samples());
    }

    /** Hands the catalogue to an analysis with other parameters, which says how they differ and builds afresh. */
    Analysis<?> replaceWith(AnalysisSpec other) {
        Map<String, Checkpoint> checkpoints = new HashMap<>();
        forgetSavedCheckpoints();
        collectCheckpoints(checkpoints);
        abandon();
        return new Analysis<>(AnalysisDefinition.of(other), own.leading(), catalog, context, checkpoints);
    }

    void abandon() {
        members.forEach(member -> member.posterior.abandon());
        splits.abandon();
    }

    /** Adds to its estimate how it differs from another analysis. */
    void compareWith(Analysis<?> reference, ObjectNode estimate) {
        BitSet mine = sample.usedSlots();
        BitSet theirs = reference.sample.usedSlots();
        BitSet shared = (BitSet) mine.clone();
        shared.and(theirs);
        ContourComparison.Samples samples = !spec.treatsObjectsAs(reference.spec) || mine.equals(theirs)
                ? ContourComparison.Samples.OTHER
                : shared.equals(mine) || shared.equals(theirs)
                        ? ContourComparison.Samples.NESTED
                        // Both would hold the same probes, or the same systematics.
                        : shared.isEmpty()
                                        && own.model().factors().isEmpty()
                                        && spec.contents().systematics().isEmpty()
                                ? ContourComparison.Samples.DISJOINT
                                : ContourComparison.Samples.OTHER;
        if (!reference.sample.equals(comparedWith)) {
            withReference = new RecentTension();
            comparedWith = reference.sample;
        }
        Analysis<?> larger = shared.equals(mine) ? reference : this;
        int fewer = Math.min(shared.cardinality(), larger.sample.objects.size() - shared.cardinality());
        ContourComparison.describe(
                estimate,
                posterior().samples(),
                reference.spec.name(),
                reference.posterior().samples(),
                samples,
                plane -> isUpToDate() && reference.isUpToDate() && fewer >= Tension.FEWEST_OBJECTS
                        ? withReference.get(
                                edited + reference.edited,
                                larger.sample.objects.size(),
                                lastMode,
                                () -> larger.tensionOf(shared, plane))
                        : Optional.empty());
        if (estimate.get("comparison") instanceof ObjectNode comparison) {
            compareFits(reference, comparison);
        }
    }

    private Optional<Tension> tensionOf(BitSet part, List<String> parameters) {
        boolean isSmaller = 2 * part.cardinality() <= sample.objects.size();
        return new ScoreTest(posterior().samples(), context.evaluator)
                .within(asItIs())
                .against(asItIs().only(slot -> part.get(slot) == isSmaller), parameters::contains);
    }

    /** It holds only until the next update. */
    private FrozenSample<T> asItIs() {
        return new FrozenSample<>(own.model(), sample.objects, sample.slotsByRow());
    }

    private boolean isUpToDate() {
        return members.isEmpty() || particles().isUpToDate();
    }

    /** Says which of two models the data prefer, if they are the same data. */
    private void compareFits(Analysis<?> reference, ObjectNode comparison) {
        if (spec.hasTheDataOf(reference.spec)
                && sample.objects.size() == reference.sample.objects.size()
                && !members.isEmpty()
                && particles().isUpToDate()
                && reference.particles().isUpToDate()) {
            ParticlePosterior<?> theirs = reference.particles();
            comparison.put("logBayesFactor", particles().logEvidence() - theirs.logEvidence());
            // A best fit costs a pass over the data.
            if (lastMode == UpdateMode.FINAL
                    && own.strategy().maximisesLikelihood()
                    && reference.own.strategy().maximisesLikelihood()) {
                comparison.put(
                        "deltaChi2",
                        2 * (theirs.bestLogLikelihood() - particles().bestLogLikelihood()));
            }
        }
    }

    boolean isOverdue() {
        return isPosteriorOverdue() || splits.isOverdue(isUpToDate());
    }

    private boolean isPosteriorOverdue() {
        return members.stream().anyMatch(member -> member.posterior.isOverdue());
    }

    SampleStatistics<T> statistics() {
        if (statistics == null) {
            statistics = new SampleStatistics<>(sample, catalog, posterior(), context.evaluator);
            touched.set(0, catalog.size());
        }
        return statistics;
    }

    /** As of the last update. */
    Report report(long sequence, @Nullable Instant time) {
        PosteriorSamples<T> samples = posterior().samples();
        ObjectNode heading = EstimateMessage.heading(spec, digest, posterior().objects(), sequence, time);
        ObjectNode estimate = EstimateMessage.of(heading, spec, sample, posterior(), samples, statistics());
        Consumer<String> warnings = warning -> estimate.withObjectProperty("health")
                .withArrayProperty("warnings")
                .add(warning);
        failures().forEach(warnings);
        int fewestParticles = own.strategy().fewestParticles();
        if (context.sampler.method() == SamplerSpec.Method.SMC && context.sampler.particles() < fewestParticles) {
            warnings.accept(
                    "this posterior is a thin ridge, so its errors may be too small with fewer than --particles "
                            + fewestParticles);
        }

        splits.describe(estimate, warnings);
        if (OtherProbes.any(spec.settings()) && isUpToDate() && sample.objects.size() >= Tension.FEWEST_OBJECTS) {
            withProbes
                    .get(
                            edited,
                            sample.objects.size(),
                            lastMode,
                            () -> new ScoreTest(samples, context.evaluator).againstProbes(asItIs()))
                    .ifPresent(tension -> {
                        estimate.set("probeTension", tension.toJson());
                        if (tension.pValue() < Tension.ALARMING) {
                            warnings.accept(String.format(
                                    Locale.ROOT,
                                    "the supernovae and the other probes disagree (p = %.2g), so their joint result may fit neither",
                                    tension.pValue()));
                        }
                    });
        }
        if (members.size() > 1 && members.stream().allMatch(member -> member.posterior.isUpToDate())) {
            Map<ContaminantForm, ParticlePosterior<T>> compared = new TreeMap<>();
            members.forEach(member -> compared.put(member.form, member.posterior));
            forms = ContaminantMessage.comparison(compared);
        }
        ObjectNode contaminants = ContaminantMessage.of(heading, estimate, samples, statistics(), forms);
        return new Report(estimate, contaminants, samples.parameters(), new FittedModel<>(spec, sample.rules, samples));
    }

    /** Adds a checkpoint of each posterior whose particles have moved since the last call. */
    void collectCheckpoints(Map<String, Checkpoint> checkpoints) {
        for (Member<T> member : members) {
            if (member.posterior.isBuilt() && !isSaved(member)) {
                savedGenerations.put(member.name, member.posterior.generation());
                checkpoints.put(member.name, member.posterior.checkpoint(member.key.toString()));
            }
        }
    }

    void forgetSavedCheckpoints() {
        savedGenerations.clear();
    }

    private boolean isSaved(Member<T> member) {
        return Objects.equals(savedGenerations.get(member.name), member.posterior.generation());
    }

    private ParticlePosterior<T> particles() {
        return members.get(0).posterior;
    }

    private Posterior<T> posterior() {
        if (posterior == null) {
            posterior = members.isEmpty()
                    ? MetropolisCheck.run(own, context)
                    : particles().snapshot();
        }
        return posterior;
    }

    private PosteriorDefinition<T> define(
            AnalysisDefinition<T> definition, String name, ContaminantForm form, boolean leading) {
        PosteriorModel<T> model = definition.model(form);
        return new PosteriorDefinition<>(
                name, model, sample.objects, definition.strategies().apply(model), leading);
    }

    /** From its checkpoint, if that was made with the same settings. */
    private Member<T> resume(
            PosteriorDefinition<T> definition, ContaminantForm form, Map<String, Checkpoint> checkpoints) {
        CheckpointKey key = new CheckpointKey(spec, form, definition.model(), context.sampler);
        Checkpoint saved = checkpoints.get(definition.name());
        ParticlePosterior<T> particles;
        if (saved != null && key.fits(saved.settings())) {
            savedGenerations.put(definition.name(), 0L);
            particles = new ParticlePosterior<>(definition, context, saved);
        } else {
            String change = saved == null ? "this analysis is new" : key.changeFrom(saved.settings());
            particles = new ParticlePosterior<>(
                    definition, context, checkpoints.isEmpty() ? "" : "the settings changed: " + change);
        }
        return new Member<>(definition.name(), form, key, particles);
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
        if (statistics == null
                || members.isEmpty()
                || !isBuilt()
                || statistics.isStale(posterior(), edits.size(), mode)) {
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
