package io.beamsstream.survey.zones;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.galaxy.GalaxyMessage;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one zone holds around an object's position. Each replaces the zone's last. The components' names are part of the stored format.
 *
 * @param galaxies the two best hosts
 * @param rows the observations that have that position and no id
 * @param twins the objects of other surveys that have that position and a measurement
 */
@Internal
public record ZoneAnswer(
        String object,
        int zone,
        double ra,
        double dec,
        List<JsonNode> galaxies,
        List<JsonNode> rows,
        List<Registration.Claim> twins) {
    private static final String FIELD = "zoneAnswer";
    private static final byte[] START = ("{\"" + FIELD + "\":").getBytes(UTF_8);

    public ZoneAnswer {
        Objects.requireNonNull(object);
        galaxies = List.copyOf(galaxies);
        rows = List.copyOf(rows);
        twins = List.copyOf(twins);
    }

    /** Answers share a topic with observations. Null for any message that is not a sound answer. */
    public static @Nullable ZoneAnswer read(byte @Nullable [] message) {
        if (message == null
                || !Arrays.equals(message, 0, Math.min(message.length, START.length), START, 0, START.length)) {
            return null;
        }
        try {
            ZoneAnswer answer = ObservationJson.JSON.treeToValue(
                    ObservationJson.JSON.readTree(message).path(FIELD), ZoneAnswer.class);
            answer.position();
            answer.readGalaxies();
            answer.readRows();
            return answer;
        } catch (IOException | RuntimeException unsound) {
            return null;
        }
    }

    /** To any other reader of the topic, it is an observation of its object that says nothing. */
    public byte[] toMessage() {
        ObjectId about = ObjectId.fromKey(object);
        return ObservationJson.write(ObservationJson.JSON
                .createObjectNode()
                .putPOJO(FIELD, this)
                .put("id", about.id())
                .put("survey", about.survey()));
    }

    public Position position() {
        return new Position(ra, dec);
    }

    public List<Galaxy> readGalaxies() {
        return galaxies.stream().map(GalaxyMessage::galaxyIn).toList();
    }

    public List<Observation> readRows() {
        return rows.stream()
                .map(row -> ObservationJson.JSON.convertValue(row, Observation.class))
                .toList();
    }

    /** Whether it names the same neighbours, wherever it was asked about. */
    public boolean saysTheSameAs(ZoneAnswer other) {
        return galaxies.equals(other.galaxies) && rows.equals(other.rows) && twins.equals(other.twins);
    }
}
