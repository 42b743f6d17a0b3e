package io.beamsstream.testing;

import io.beamsstream.lightcurve.Epoch;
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

    /** Alerts hold fluxes in nJy, as floats. */
    public static Epoch asSent(Epoch epoch) {
        double nanojansky = Math.pow(10, 0.4 * (31.4 - epoch.zp()));
        return new Epoch(
                epoch.mjd(),
                epoch.band(),
                (float) (nanojansky * epoch.flux()),
                (float) (nanojansky * epoch.fluxErr()),
                31.4);
    }

    /**
     * The alert for the last of these epochs.
     *
     * @param sourceFields values for the other fields of each source
     */
    public byte[] alert(long object, List<Epoch> epochs, Map<String, Object> sourceFields, byte[] image) {
        List<Map<String, Object>> sources = epochs.stream()
                .map(RubinAlerts::asSent)
                .map(epoch -> {
                    Map<String, Object> source = new HashMap<>(sourceFields);
                    source.putAll(Map.of(
                            "diaObjectId", object,
                            "midpointMjdTai", epoch.mjd(),
                            "band", epoch.band(),
                            "psfFlux", epoch.flux(),
                            "psfFluxErr", epoch.fluxErr()));
                    return source;
                })
                .toList();
        return AvroMessages.confluent(
                SCHEMA_ID,
                AvroMessages.bare(
                        schema,
                        Map.of(
                                "diaSource", sources.get(sources.size() - 1),
                                "prvDiaSources", sources.subList(0, sources.size() - 1),
                                "cutoutScience", image,
                                "cutoutTemplate", image,
                                "cutoutDifference", image)));
    }
}
