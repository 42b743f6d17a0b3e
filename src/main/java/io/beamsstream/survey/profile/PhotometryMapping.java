package io.beamsstream.survey.profile;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.Exposures;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.avro.Projection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a profile finds epochs, given as fluxes or as magnitudes. */
final class PhotometryMapping {
    /** The zero point on which magnitudes become fluxes, which are then in nJy. */
    private static final double NANOJANSKY = 31.4;

    private final List<FieldPath> records;
    private final JsonNode bands;
    private final boolean forced;
    private final TimeScale timeScale;
    private final Mapping mjd;
    private final Mapping band;
    private final Mapping flux;
    private final Mapping fluxErr;
    private final Mapping zp;
    private final Mapping mag;
    private final Mapping magErr;
    private final Mapping sign;
    private final Conditions skip;
    private final Conditions bad;

    /** @param defaults the whole profile, whose {@code zp}, {@code bands} and {@code bad} serve every block */
    PhotometryMapping(JsonNode spec, JsonNode defaults, TimeScale timeScale, Projection projection) {
        this.timeScale = timeScale;
        ProfileFile.requireKnownKeys(
                spec, "from", "forced", "mjd", "band", "flux", "fluxErr", "zp", "mag", "magErr", "sign", "skip", "bad");
        records = ProfileFile.items(spec.path("from")).stream()
                .map(path -> new FieldPath(path.asText()))
                .toList();
        bands = defaults.path("bands");
        forced = spec.path("forced").asBoolean();
        mjd = new Mapping(spec.path("mjd"), true);
        band = new Mapping(spec.path("band"), true);
        flux = new Mapping(spec.path("flux"), false);
        fluxErr = new Mapping(spec.path("fluxErr"), true);
        zp = new Mapping((spec.has("zp") ? spec : defaults).path("zp"), true);
        mag = new Mapping(spec.path("mag"), true);
        magErr = new Mapping(spec.path("magErr"), true);
        sign = new Mapping(spec.path("sign"), true);
        skip = new Conditions(spec.path("skip"));
        bad = new Conditions((spec.has("bad") ? spec : defaults).path("bad"));
        boolean measured = mag.isGiven() ? magErr.isGiven() : flux.isGiven() && fluxErr.isGiven() && zp.isGiven();
        if (!(mjd.isGiven() && band.isGiven() && measured)) {
            throw new IllegalArgumentException(
                    "photometry needs mjd and band, and either flux, fluxErr and zp, or mag and magErr");
        }
        List<List<String>> prefixes = records.isEmpty()
                ? List.of(List.of())
                : records.stream()
                        .map(path -> path.project(List.of(), projection))
                        .toList();
        for (List<String> prefix : prefixes) {
            List.of(mjd, band, flux, fluxErr, zp, mag, magErr, sign)
                    .forEach(mapping -> mapping.project(prefix, projection));
            skip.project(prefix, projection);
            bad.project(prefix, projection);
        }
    }

    /**
     * Records with no measurement in them, such as upper limits, are passed over. So is a bad record that has a good one for
     * its exposure beside it, as a withdrawn one has after reprocessing.
     */
    void collect(JsonNode alert, List<Observation.Flux> epochs, List<Observation.BadEpoch> badEpochs)
            throws InvalidDetectionException {
        Map<Exposures.Key, Observation.BadEpoch> marked = new LinkedHashMap<>();
        Set<Exposures.Key> good = new HashSet<>();
        for (JsonNode record : records.isEmpty()
                ? List.of(alert)
                : records.stream().flatMap(path -> path.select(alert).stream()).toList()) {
            Double date = timeScale.inTai(mjd.date(record));
            String filter = band.text(record);
            if (date == null || filter == null || skip.holdFor(record)) {
                continue;
            }
            String bandpass = bands.path(filter).asText(filter);
            if (bad.holdFor(record)) {
                marked.put(Exposures.Key.of(bandpass, date), new Observation.BadEpoch(date, bandpass));
                continue;
            }
            Observation.Flux epoch = epochOf(record, date, bandpass);
            if (epoch != null) {
                epochs.add(epoch);
                good.add(Exposures.Key.of(bandpass, date));
            }
        }
        marked.keySet().removeAll(good);
        badEpochs.addAll(marked.values());
    }

    private Observation.@Nullable Flux epochOf(JsonNode record, double date, String bandpass)
            throws InvalidDetectionException {
        Double value = (mag.isGiven() ? mag : flux).number(record);
        Double error = (mag.isGiven() ? magErr : fluxErr).number(record);
        Double zeroPoint = mag.isGiven() ? Double.valueOf(NANOJANSKY) : zp.number(record);
        Double direction = sign.isGiven() ? sign.number(record) : Double.valueOf(1);
        if (value == null || error == null || zeroPoint == null || direction == null || error <= 0) {
            return null;
        }
        double size = mag.isGiven() ? Math.pow(10, 0.4 * (NANOJANSKY - value)) : value;
        double uncertainty = mag.isGiven() ? 0.4 * Math.log(10) * size * error : error;
        return new Observation.Flux(date, bandpass, direction * size, uncertainty, zeroPoint, forced);
    }
}
