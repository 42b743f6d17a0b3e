package io.beamsstream.testing;

import io.beamsstream.lightcurve.Epoch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;

/** Light curves as Rubin would send them: an alert for each epoch, with earlier ones as its history. */
public final class RubinAlerts {
    public static final int SCHEMA_ID = 1100;

    public final Schema schema = AvroMessages.rubinSchema(SharedData.alerts("lsst/v11_0/lsst.v11_0.alert.avsc"));

    /** Too large for a double to hold. */
    public static long objectId(int index) {
        return 313_637_921_267_122_191L + index;
    }

    /**
     * One object's alerts, in the order of its epochs.
     *
     * @param history the most epochs in one alert
     * @param sourceFields values for the other fields of each source
     */
    public List<byte[]> alerts(
            long object, List<Epoch> epochs, int history, Map<String, Object> sourceFields, byte[] image) {
        List<Object> sources = new ArrayList<>();
        List<byte[]> alerts = new ArrayList<>();
        for (Epoch epoch : epochs) {
            double nanojansky = Math.pow(10, 0.4 * (31.4 - epoch.zp()));
            Map<String, Object> fields = new HashMap<>(sourceFields);
            fields.putAll(Map.of(
                    "diaObjectId",
                    object,
                    "midpointMjdTai",
                    epoch.mjd(),
                    "band",
                    epoch.band(),
                    "psfFlux",
                    nanojansky * epoch.flux(),
                    "psfFluxErr",
                    nanojansky * epoch.fluxErr()));
            Object source = AvroMessages.datum(schema.getField("diaSource").schema(), fields);
            alerts.add(AvroMessages.confluent(
                    SCHEMA_ID,
                    AvroMessages.bare(
                            schema,
                            Map.of(
                                    "diaSource",
                                    source,
                                    "prvDiaSources",
                                    sources.subList(Math.max(0, sources.size() + 1 - history), sources.size()),
                                    "cutoutScience",
                                    image,
                                    "cutoutTemplate",
                                    image,
                                    "cutoutDifference",
                                    image))));
            sources.add(source);
        }
        return alerts;
    }
}
