package io.beamsstream.survey.assemble;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.survey.Exposures;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that has been observed of one object. Every choice between two statements is the greater under a fixed order, so the
 * result does not depend on the order of arrival, or on repeats.
 *
 * @param facts by topic, such as "redshift"
 */
record MergedObservations(Exposures photometry, Map<String, Fact> facts) {
    static final MergedObservations EMPTY = new MergedObservations(Exposures.NONE, Map.of());

    static final String REDSHIFT = "redshift";
    static final String POSITION = "position";
    static final String DUST = "mwebv";
    static final String HOST_MASS = "hostLogMass";
    static final String PROBABILITY = "pIa";
    static final String CONFIRMED = "confirmed";
    static final String DISTANCE = "distance";
    static final String SUBSURVEY = "subsurvey";

    /** With a count from 0, the name of each quantile among a redshift's values. */
    private static final String QUANTILE = "q";

    private static final Comparator<Fact> NEWER = Comparator.comparingDouble(Fact::mjd)
            .thenComparingLong(Fact::timestamp)
            .thenComparing(fact -> new TreeMap<>(fact.values).toString())
            .thenComparing(fact -> String.valueOf(fact.text));

    /** An unknown error counts as the largest. */
    private static final Comparator<Fact> BETTER_REDSHIFT = Comparator.comparing(
                    (Fact fact) -> !fact.has("photometric"))
            .thenComparingDouble(fact -> fact.has("zErr") ? -fact.get("zErr") : Double.NEGATIVE_INFINITY)
            .thenComparing(NEWER);

    /** A text, or numbers that belong together, and when they were stated. A flag is a number that is present. It is stored as it is. */
    record Fact(
            double mjd,
            long timestamp,
            Map<String, Double> values,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String text) {
        Fact {
            values = Map.copyOf(values);
        }

        boolean has(String name) {
            return values.containsKey(name);
        }

        /** NaN if absent. */
        double get(String name) {
            return values.getOrDefault(name, Double.NaN);
        }
    }

    /** The Kafka record's time, in ms, dates an observation that has neither an {@code mjd} nor a time of its own. */
    MergedObservations with(Observation seen, long recordTime) throws InvalidDetectionException {
        long timestamp = seen.time() != null ? seen.time() : recordTime;
        Map<String, Fact> merged = new HashMap<>(facts);
        double mjd = seen.mjd() != null ? seen.mjd() : ObservationJson.mjdOf((double) timestamp);
        statements(seen)
                .forEach((topic, values) -> merged.merge(
                        topic,
                        new Fact(mjd, timestamp, values, null),
                        BinaryOperator.maxBy(topic.equals(REDSHIFT) ? BETTER_REDSHIFT : NEWER)));
        if (seen.subsurvey() != null) {
            merged.merge(SUBSURVEY, new Fact(mjd, timestamp, Map.of(), seen.subsurvey()), BinaryOperator.maxBy(NEWER));
        }
        Exposures stated = Exposures.of(seen.photometry(), seen.badEpochs(), mjd, timestamp);
        return new MergedObservations(Exposures.merge(List.of(photometry, stated)), merged);
    }

    /** Gives this time, in ms, to facts whose date is impossible, and which nothing could otherwise replace. */
    MergedObservations withPossibleDates(long time) throws InvalidDetectionException {
        double mjd = ObservationJson.mjdOf((double) time);
        Map<String, Fact> dated = new HashMap<>(facts);
        dated.replaceAll(
                (topic, fact) -> ObservationJson.isDate(fact.mjd) ? fact : new Fact(mjd, time, fact.values, fact.text));
        return new MergedObservations(photometry, dated);
    }

    List<Observation.Flux> epochs() {
        return photometry.epochs();
    }

    @Nullable
    Fact fact(String topic) {
        return facts.get(topic);
    }

    /** None unless its redshift is photometric and has them. */
    List<Double> redshiftQuantiles() {
        Fact redshift = facts.get(REDSHIFT);
        List<Double> quantiles = new ArrayList<>();
        while (redshift != null && redshift.has(QUANTILE + quantiles.size())) {
            quantiles.add(redshift.get(QUANTILE + quantiles.size()));
        }
        return quantiles;
    }

    /** The value of a topic that has only one. NaN if nothing was said of it. */
    double value(String topic) {
        Fact fact = facts.get(topic);
        return fact == null ? Double.NaN : fact.get(topic);
    }

    /** Empty if nothing was said of the topic. */
    String text(String topic) {
        Fact fact = facts.get(topic);
        return fact == null || fact.text == null ? "" : fact.text;
    }

    private static Map<String, Map<String, Double>> statements(Observation seen) {
        Map<String, Map<String, Double>> statements = new HashMap<>();
        if (seen.z() != null && seen.z() > 0) {
            Map<String, Double> redshift = new HashMap<>(Map.of("z", seen.z()));
            put(redshift, "zErr", seen.zErr());
            put(redshift, "zHel", seen.zHel());
            put(redshift, "photometric", Observation.PHOTOMETRIC.equals(seen.zKind()) ? Double.valueOf(1) : null);
            put(redshift, "heliocentric", Observation.HELIOCENTRIC.equals(seen.zFrame()) ? Double.valueOf(1) : null);
            for (int i = 0; i < seen.zQuantiles().size(); i++) {
                redshift.put(QUANTILE + i, seen.zQuantiles().get(i));
            }
            if (!seen.zQuantiles().isEmpty()) {
                redshift.putIfAbsent(
                        "zErr",
                        HostRedshift.of(seen.z(), Double.NaN, seen.zQuantiles()).error());
            }
            statements.put(REDSHIFT, redshift);
        }
        if (seen.ra() != null && seen.dec() != null) {
            statements.put(POSITION, Map.of("ra", seen.ra(), "dec", seen.dec()));
        }
        if (seen.mu() != null && seen.muErr() != null) {
            statements.put(DISTANCE, Map.of("mu", seen.mu(), "muErr", seen.muErr()));
        }
        Map<String, Double> singles = new HashMap<>();
        put(singles, DUST, seen.mwebv());
        put(singles, HOST_MASS, seen.hostLogMass());
        put(singles, PROBABILITY, seen.pIa());
        put(
                singles,
                CONFIRMED,
                seen.confirmed() == null
                        ? null
                        : Double.valueOf(seen.confirmed().equals("Ia") ? 1 : 0));
        singles.forEach((topic, value) -> statements.put(topic, Map.of(topic, value)));
        return statements;
    }

    private static void put(Map<String, Double> values, String name, @Nullable Double value) {
        if (value != null) {
            values.put(name, value);
        }
    }
}
