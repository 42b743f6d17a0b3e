package io.beamsstream.stream;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.stream.infer.DetectionChannel;
import io.beamsstream.stream.state.SnapshotLoader;
import java.util.List;
import java.util.Map;

/**
 * Everything that the service is told.
 *
 * @param partitions of the detections topic, if it has to be created
 * @param batchSize the most messages in one transaction
 * @param maxObjects the most identities in the catalogue, retracted ones included
 * @param membershipThreshold how far an object's probability must move to be published again
 * @param unblind whether a state that was blinded may be taken up with no key
 */
public record ServiceSettings(
        KafkaAccess kafka,
        boolean infers,
        SurveySettings survey,
        List<AnalysisSpec> analyses,
        SamplerSpec sampler,
        int threads,
        int partitions,
        int batchSize,
        int maxObjects,
        double membershipThreshold,
        @Internal boolean unblind,
        @Internal String followUpParameter) {

    /** @deprecated it cannot take the later settings, and so never unblinds; {@code serve} takes them all */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public ServiceSettings(
            KafkaAccess kafka,
            boolean infers,
            SurveySettings survey,
            List<AnalysisSpec> analyses,
            SamplerSpec sampler,
            int threads,
            int partitions,
            int batchSize,
            int maxObjects,
            double membershipThreshold) {
        this(
                kafka,
                infers,
                survey,
                analyses,
                sampler,
                threads,
                partitions,
                batchSize,
                maxObjects,
                membershipThreshold,
                false,
                "");
    }

    @Internal
    public ServiceSettings {
        if (unblind && analyses.stream().anyMatch(spec -> spec.blinding().isOn())) {
            // Left in place, it would let a lost key unblind.
            throw new IllegalArgumentException("unblind is set, and so is a blinding key; remove one of them");
        }
        if (!followUpParameter.isEmpty()) {
            List<String> free =
                    AnalysisDefinition.of(analyses.get(0).withEveryParameter()).models().get(0).prior().free().stream()
                            .map(Parameter::name)
                            .toList();
            if (!free.contains(followUpParameter)) {
                throw new IllegalArgumentException(
                        "follow-up-parameter must be a free parameter of the main analysis: " + free);
            }
        }
        if (partitions < 1 || batchSize < 1 || maxObjects < 1) {
            throw new IllegalArgumentException("partitions, batch-size and max-objects must each be at least 1");
        }
        if (!(membershipThreshold > 0 && membershipThreshold <= 1)) {
            throw new IllegalArgumentException("membership-threshold must be above 0 and at most 1");
        }
    }

    /** The {@link Blinding#id} of the key, which all analyses share. */
    @Internal
    public String blinding() {
        return analyses.isEmpty() ? "" : analyses.get(0).blinding().id();
    }

    /** Starts reading the stored catalogue, which then does not have to wait for Quarkus to start. */
    public void startRestoring() {
        if (infers) {
            SnapshotLoader.startEarly(kafka, analyses);
        }
    }

    /** What SmallRye must be told before Quarkus starts. */
    public Map<String, String> channelProperties() {
        String channel = "mp.messaging.incoming." + DetectionChannel.NAME;
        return Map.of(
                channel + ".topic",
                kafka.name(Topic.DETECTIONS),
                channel + ".group.id",
                kafka.writerId(),
                channel + ".enabled",
                Boolean.toString(infers));
    }
}
