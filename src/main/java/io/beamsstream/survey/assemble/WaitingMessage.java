package io.beamsstream.survey.assemble;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.survey.Classifiers;
import io.beamsstream.survey.Lack;
import io.beamsstream.survey.ObservationJson;
import java.util.List;
import java.util.stream.Stream;

/** Says what an object that has no detection lacks, as {@code schemas/waiting.schema.json} describes it. */
final class WaitingMessage {
    private WaitingMessage() {}

    /** @param reason why its fit failed or was not used; empty if it has had none */
    static byte[] of(String key, KnownObject known, Classifiers classifiers, int lacks, String reason) {
        ObjectId object = ObjectId.fromKey(key);
        MergedObservations observed = known.observed();
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("id", object.id()).put("survey", object.survey());
        ArrayNode lacking = json.putArray("lacks");
        Stream.of(Lack.values()).filter(lack -> lack.isIn(lacks)).forEach(lack -> lacking.add(lack.toString()));
        if (!reason.isEmpty()) {
            json.put("reason", reason);
        }
        json.put("epochs", observed.epochs().size());
        observed.brightest()
                .ifPresent(epoch -> json.put("peakMjd", epoch.mjd())
                        .put("peakMag", Math.round(100 * (epoch.zp() - 2.5 * Math.log10(epoch.flux()))) / 100.0));
        for (Field field : List.of(Field.RA, Field.DEC, Field.Z, Field.Z_ERR, Field.MWEBV, Field.HOST_LOG_MASS)) {
            if (!Double.isNaN(observed.value(field))) {
                json.put(field.toString(), observed.value(field));
            }
        }
        observed.classification(classifiers).ifPresent(verdict -> json.put(Field.P_IA.toString(), verdict.pIa()));
        if (observed.confirmation() != Confirmation.UNCONFIRMED) {
            json.put(Field.CONFIRMED.toString(), observed.confirmation().toString());
        }
        known.extraFields().forEach(json::putPOJO);
        return ObservationJson.write(json);
    }
}
