package io.beamsstream.survey.assemble;

import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.zones.ZoneAnswer;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * For the repartition topic. An answer goes in a header, beside an observation that says nothing, because an earlier release that
 * runs beside this one stops at any value that it does not know.
 */
@Internal
public final class ObjectMessageSerde implements Serde<ObjectMessage> {
    private static final String ANSWER = "beams-zone-answer";

    private final Deserializer<Observation> observations;

    public ObjectMessageSerde(Deserializer<Observation> observations) {
        this.observations = observations;
    }

    @Override
    public Serializer<ObjectMessage> serializer() {
        return new Serializer<>() {
            @Override
            public byte[] serialize(String topic, ObjectMessage message) {
                ZoneAnswer answer = message.answer();
                if (answer == null) {
                    return Objects.requireNonNull(message.observation()).toJson();
                }
                ObjectId about = ObjectId.fromKey(answer.object());
                return ObservationJson.write(Map.of("id", about.id(), "survey", about.survey()));
            }

            @Override
            public byte[] serialize(String topic, Headers headers, ObjectMessage message) {
                if (message.answer() != null) {
                    headers.add(ANSWER, message.answer().toMessage());
                }
                return serialize(topic, message);
            }
        };
    }

    @Override
    public Deserializer<ObjectMessage> deserializer() {
        return new Deserializer<>() {
            @Override
            public ObjectMessage deserialize(String topic, byte[] value) {
                return ObjectMessage.of(observations.deserialize(topic, value));
            }

            @Override
            public ObjectMessage deserialize(String topic, Headers headers, byte[] value) {
                Header header = headers.lastHeader(ANSWER);
                ZoneAnswer answer = header == null ? null : ZoneAnswer.read(header.value());
                return answer == null ? deserialize(topic, value) : new ObjectMessage(null, answer);
            }
        };
    }
}
