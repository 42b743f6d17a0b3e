package io.beamsstream.survey;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.Gzip;
import io.beamsstream.catalog.rows.ParquetFile;
import io.beamsstream.survey.avro.AvroContainer;
import io.beamsstream.survey.avro.AvroReader;
import io.beamsstream.survey.avro.Projection;
import io.beamsstream.survey.avro.SchemaFolder;
import io.beamsstream.survey.avro.SchemaTexts;
import io.beamsstream.survey.profile.Framing;
import io.beamsstream.survey.profile.Profile;
import io.beamsstream.survey.profile.ProfileFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Turns one stream's messages into observations, in bounded time and memory. Any number of threads may share it. */
public final class AlertDecoder {
    /** Before and after unpacking. A Rubin alert with its images is 82 KB on average. */
    @Internal
    public static final int MAX_BYTES = AvroContainer.MAX_BYTES;

    static final int CONFLUENT_HEADER_BYTES = 5;

    private final Profile profile;
    private final SchemaFolder folder;
    private final List<Schema> candidates;
    private final @Nullable SchemaRegistry registry;

    /**
     * Loads a profile and its schemas, or throws {@link IllegalArgumentException} with what is wrong.
     *
     * @param profile the name of a built-in profile, or the path of a YAML file
     */
    public AlertDecoder(String profile, @Nullable Path schemas, @Nullable SchemaRegistry registry) throws IOException {
        this.profile = ProfileFile.load(profile);
        this.registry = registry;
        folder = schemas == null ? SchemaFolder.EMPTY : SchemaFolder.read(schemas);
        candidates = folder.recordsWith(this.profile.projection);
    }

    /** Fails if the profile's framing needs schemas and there are none, which would make every message a dead letter. */
    public void requireSchemas() {
        if (profile.framing == Framing.BARE && candidates.isEmpty()) {
            throw new IllegalArgumentException(
                    "this profile's messages are bare Avro: give --schemas a folder that holds their schema");
        }
        if (profile.framing == Framing.CONFLUENT && registry == null && folder.equals(SchemaFolder.EMPTY)) {
            throw new IllegalArgumentException(
                    "this profile's messages name their schema by id: give --registry or --schemas");
        }
    }

    /** One observation for each alert in the message, except those that the profile skips, such as asteroids. */
    public List<Observation> decode(byte @Nullable [] key, byte[] value)
            throws InvalidDetectionException, RegistryUnavailableException {
        List<Observation> observations = new ArrayList<>();
        for (JsonNode alert : alerts(key, value, profile.projection)) {
            observe(alert, observations);
        }
        return observations;
    }

    /** The same for an archive in Parquet, in which each row is an alert. */
    @Internal
    public List<Observation> decodeArchive(ParquetFile archive) throws InvalidDetectionException {
        List<Observation> observations = new ArrayList<>();
        ParquetAlerts.read(archive, profile.projection, alert -> observe(alert, observations));
        return observations;
    }

    private void observe(JsonNode alert, List<Observation> into) throws InvalidDetectionException {
        if (!profile.skips(alert)) {
            into.add(profile.observe(alert));
        }
    }

    List<JsonNode> alerts(byte @Nullable [] key, byte[] value, Projection wanted)
            throws InvalidDetectionException, RegistryUnavailableException {
        if (value.length > MAX_BYTES) {
            throw new InvalidDetectionException(
                    Reason.TOO_LARGE, "the message has " + value.length + " bytes; the limit is " + MAX_BYTES);
        }
        try {
            boolean gzipped = value.length > 2 && value[0] == 0x1f && value[1] == (byte) 0x8b;
            byte[] bytes =
                    gzipped ? AvroContainer.unpack(Gzip.unpacked(new ByteArrayInputStream(value)), MAX_BYTES) : value;
            if (AvroContainer.isOne(bytes)) {
                AvroContainer container = new AvroContainer(bytes);
                return container.records(SchemaTexts.cached(container.schemaText), wanted);
            }
            // No Avro message starts with a brace, which would be a negative length or id.
            if (profile.framing == Framing.JSON || (bytes.length > 0 && bytes[0] == '{')) {
                return JsonAlerts.read(bytes, wanted);
            }
            return List.of(avro(key, bytes, wanted));
        } catch (IOException e) {
            throw ObservationJson.malformed(e);
        }
    }

    /** Even a failure that no check foresaw must cost one message or object, and not the whole stream. */
    @Internal
    public static InvalidDetectionException faultOf(Exception failure) {
        if (failure instanceof InvalidDetectionException fault) {
            return fault;
        }
        String cause = failure.toString();
        return new InvalidDetectionException(
                Reason.MALFORMED,
                "it could not be handled: " + UserText.printable(cause.substring(0, Math.min(cause.length(), 200))));
    }

    private JsonNode avro(byte @Nullable [] key, byte[] bytes, Projection wanted)
            throws IOException, InvalidDetectionException, RegistryUnavailableException {
        if (profile.framing == Framing.CONFLUENT) {
            if (bytes.length < CONFLUENT_HEADER_BYTES || bytes[0] != 0) {
                throw new IOException("it does not start with a zero byte and a schema id");
            }
            return AvroReader.readWhole(
                    bytes,
                    CONFLUENT_HEADER_BYTES,
                    schemaWithId(ByteBuffer.wrap(bytes).getInt(1)),
                    wanted);
        }
        if (profile.framing == Framing.SCHEMA_IN_KEY && key != null && key.length > 0 && key[0] == '{') {
            return AvroReader.readWhole(bytes, 0, SchemaTexts.cached(key), wanted);
        }
        if (candidates.isEmpty()) {
            throw new InvalidDetectionException(
                    Reason.UNKNOWN_SCHEMA,
                    "the message carries no schema; if it is bare Avro, give its schema's folder with --schemas");
        }
        for (Schema candidate : candidates) {
            try {
                return AvroReader.readWhole(bytes, 0, candidate, wanted);
            } catch (IOException notThisOne) {
                // A wrong schema all but never reads a message to its exact end.
            }
        }
        throw new IOException("it fits none of "
                + candidates.stream().map(Schema::getFullName).toList());
    }

    private Schema schemaWithId(int id) throws IOException, InvalidDetectionException, RegistryUnavailableException {
        Schema schema = folder.find(Integer.toString(id));
        schema = schema != null ? schema : folder.find(profile.schemaName(id));
        schema = schema != null || registry == null ? schema : registry.find(id);
        if (schema == null) {
            throw new InvalidDetectionException(
                    Reason.UNKNOWN_SCHEMA, "neither --registry nor --schemas has the schema with id " + id);
        }
        return schema;
    }
}
