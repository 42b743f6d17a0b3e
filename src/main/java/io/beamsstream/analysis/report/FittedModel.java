package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.diagnostics.ObjectMeans;
import io.beamsstream.analysis.diagnostics.PosteriorDraws;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.FittedObject;
import org.jspecify.annotations.Nullable;

/** A posterior at one moment, applied to detections on request. Any thread may use it. */
@Internal
public final class FittedModel<T extends FittedObject> {
    /** The field of a membership that holds the mixture's own probability, where a simulation corrects it. */
    public static final String UNCORRECTED = "uncorrectedPosteriorPIa";

    /** Memberships are good to about 0.01 at worst. */
    private static final int DRAWS = 256;

    public final AnalysisSpec spec;
    public final SampleRules<T> rules;
    public final PosteriorSamples<T> samples;

    private volatile @Nullable PosteriorDraws<T> draws;

    public FittedModel(AnalysisSpec spec, SampleRules<T> rules, PosteriorSamples<T> samples) {
        this.spec = spec;
        this.rules = rules;
        this.samples = samples;
    }

    /** Adds the cut that an object fails, or else what the posterior makes of it. */
    public ObjectNode describe(ObjectId id, Measurement measurement, ObjectNode membership) {
        Exclusion cut = rules.exclusion(id, measurement);
        if (cut != null) {
            return membership.put("cut", cut.toString());
        }
        T object = rules.objectOf(id.survey(), measurement);
        ObjectMeans means = draws().meansFor(object);
        membership
                .put(
                        "posteriorPIa",
                        means.membership(object, rules.countsAsConfirmed(measurement), rules.memberships()))
                .put("residual", means.residual())
                .put("pull", means.residual() / Math.sqrt(means.variance()));
        if (rules.memberships() != null) {
            membership.put(UNCORRECTED, means.iaProbability());
        }
        return means.redshift() == null ? membership : means.redshift().addTo(membership);
    }

    private PosteriorDraws<T> draws() {
        PosteriorDraws<T> made = draws;
        if (made == null) {
            made = new PosteriorDraws<>(samples.draws(DRAWS));
            draws = made;
        }
        return made;
    }
}
