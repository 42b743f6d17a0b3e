package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Records as a reader gets them, from a writer or from a sample in the form that {@code kcat -J} prints. */
final class SavedRecords {
    /** The objects in the samples of version 2. */
    static final String BOTH = "{'id':'both','survey':'DES','revision':2,'z':0.3,'mu':41,'muErr':0.1,'pIa':0.9,"
            + "'salt':{'x0':1e-5,'x0Err':1e-7,'x1':1,'x1Err':0.2,'c':0.1,'cErr':0.03,'covX1C':1e-3},'FITPROB':0.5}";

    static final String DEEP =
            "{'id':'deep','survey':'DES','subsurvey':'DES-deep','z':0.8,'mu':43.5,'muErr':0.2,'confirmed':'Ia'}";

    static final String SHIFTED = "{'id':'shifted','z':0.3,'mu':41,'muErr':0.1,'pIa':1,"
            + "'shifts':{'lowz':{'mu':0.02},'zp-des_g':{'mB':0.004,'x1':0.01,'c':-3e-5}}}";

    static final String OVER_REDSHIFT =
            "{'id':'host','z':0.4,'zErr':0.02,'pIa':0.9,'salt':{@},'redshiftFit':{'hostZ':0.45,'mean':0.41,'sd':0.02,'nodes':[{'ia':true,'z':0.39,'logWeight':-1,'logWeightIfWrongHost':-3,@},{'ia':false,'z':0.42,'logWeight':-2,'logWeightIfWrongHost':-4,@}]}}"
                    .replace(
                            "@",
                            "'x0':1e-5,'x0Err':1e-7,'x1':1,'x1Err':0.2,'c':0.1,'cErr':0.03,'covX1C':1e-3,'covX1X0':0,'covCX0':0");

    private SavedRecords() {}

    static List<ConsumerRecord<byte[], byte[]>> text(String sample) throws IOException {
        return read(sample, payload -> payload.getBytes(UTF_8));
    }

    /** Payloads are in base64. */
    static List<ConsumerRecord<byte[], byte[]>> binary(String sample) throws IOException {
        return read(sample, Base64.getDecoder()::decode);
    }

    static List<ConsumerRecord<byte[], byte[]>> delivered(List<ProducerRecord<byte[], byte[]>> sent) {
        return sent.stream()
                .map(each -> {
                    ConsumerRecord<byte[], byte[]> record =
                            new ConsumerRecord<>(each.topic(), 0, 0, each.key(), each.value());
                    each.headers().forEach(record.headers()::add);
                    return record;
                })
                .toList();
    }

    static String version(ProducerRecord<byte[], byte[]> record) {
        return new String(record.headers().lastHeader("beams-format").value(), UTF_8);
    }

    private static List<ConsumerRecord<byte[], byte[]>> read(String sample, Function<String, byte[]> payloads)
            throws IOException {
        return Files.readAllLines(Path.of("src/test/resources", sample)).stream()
                .map(Json::parse)
                .map(line -> {
                    ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>(
                            sample,
                            0,
                            0,
                            line.path("key").asText().getBytes(UTF_8),
                            payloads.apply(line.path("payload").asText()));
                    JsonNode headers = line.path("headers");
                    for (int i = 0; i < headers.size(); i += 2) {
                        record.headers()
                                .add(
                                        headers.get(i).asText(),
                                        headers.get(i + 1).asText().getBytes(UTF_8));
                    }
                    return record;
                })
                .toList();
    }
}
