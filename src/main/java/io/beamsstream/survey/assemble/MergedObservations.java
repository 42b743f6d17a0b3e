package io.beamsstream.survey.assemble;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that has been observed of one object. Every choice between two statements is the greater under a fixed order, so the
 * result does not depend on the order of arrival, or on repeats. The components' names are part of the stored format.
 *
 * @param facts by topic, such as "redshift"
 */
record MergedObservations(List<Observation.Flux> epochs, Map<String, Fact> facts) {
    static final MergedObservations EMPTY = new MergedObservations(List.of(), Map.of());

    static final String REDSHIFT = "redshift";
    static final String POSITION = "position";
    static final String DUST = "mwebv";
    static final String HOST_MASS = "hostLogMass";
    static final String PROBABILITY = "pIa";
    static final String CONFIRMED = "confirmed";
    static final String DISTANCE = "distance";
    static final String SUBSURVEY = "subsurvey";

    /** Epochs in one band within this many days, under a second, may be one exposure. */
    private static final double SAME_TIME = 1e-5;

    /** As a share of the error: far above rounding, and far below the scatter of two exposures. */
    private static final double SAME_FLUX = 0.05;

    private static final double UNIX_EPOCH_MJD = 40_587;
    private static final double MILLIS_PER_DAY = 86_400_000;

    private static final Comparator<Observation.Flux> BEST_FIRST = Comparator.comparing(
                    (Observation.Flux epoch) -> !epoch.forced())
            .thenComparingDouble(Observation.Flux::mjd)
            .thenComparing(Observation.Flux::band)
            .thenComparingDouble(Observation.Flux::fluxErr)
            .thenComparingDouble(Observation.Flux::flux)
            .thenComparingDouble(Observation.Flux::zp);

    private static final Comparator<Fact> NEWER = Comparator.comparingDouble(Fact::mjd)
            .thenComparingLong(Fact::timestamp)
            .thenComparing(fact -> new TreeMap<>(fact.values).toString())
            .thenComparing(fact -> String.valueOf(fact.text));

    /** An unknown error counts as the largest. */
    private static final Comparator<Fact> BETTER_REDSHIFT = Comparator.comparing(
                    (Fact fact) -> !fact.has("photometric"))
            .thenComparingDouble(fact -> fact.has("zErr") ? -fact.get("zErr") : Double.NEGATIVE_INFINITY)
            .thenComparing(NEWER);

    /** A text, or numbers that belong together, and when they were stated. A flag is a number that is present. */
    record Fact(
            double mjd,
            long timestamp,
            Map<String, Double> values,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String text) {
        boolean has(String name) {
            return values.containsKey(name);
        }

        /** NaN if absent. */
        double get(String name) {
            return values.getOrDefault(name, Double.NaN);
        }
    }

    /** The Kafka record's time, in ms, dates an observation that has neither an {@code mjd} nor a time of its own. */
    MergedObservations with(Observation seen, long recordTime) {
        long timestamp = seen.time() != null ? seen.time() : recordTime;
        Map<String, Fact> merged = new HashMap<>(facts);
        double mjd = seen.mjd() != null ? seen.mjd() : UNIX_EPOCH_MJD + timestamp / MILLIS_PER_DAY;
        statements(seen)
                .forEach((topic, values) -> merged.merge(
                        topic,
                        new Fact(mjd, timestamp, values, null),
                        BinaryOperator.maxBy(topic.equals(REDSHIFT) ? BETTER_REDSHIFT : NEWER)));
        if (seen.subsurvey() != null) {
            merged.merge(SUBSURVEY, new Fact(mjd, timestamp, Map.of(), seen.subsurvey()), BinaryOperator.maxBy(NEWER));
        }
        return new MergedObservations(seen.photometry().isEmpty() ? epochs : mergedWith(seen.photometry()), merged);
    }

    @Nullable
    Fact fact(String topic) {
        return facts.get(topic);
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

    /**
     * One epoch for each exposure. An alert's history repeats earlier alerts, sometimes rounded, and forced photometry measures
     * the same image again. Yet two real exposures can share a rounded date, so values that disagree are both kept.
     */
    List<Observation.Flux> exposures() {
        record Moment(String band, long time) {}
        Map<Moment, List<Observation.Flux>> moments = new HashMap<>();
        List<Observation.Flux> kept = new ArrayList<>();
        for (Observation.Flux epoch : epochs.stream().sorted(BEST_FIRST).toList()) {
            List<Observation.Flux> rivals = moments.computeIfAbsent(
                    new Moment(epoch.band(), Math.round(epoch.mjd() / SAME_TIME)), unused -> new ArrayList<>());
            if (rivals.stream().noneMatch(rival -> rival.forced() != epoch.forced() || agree(rival, epoch))) {
                rivals.add(epoch);
                kept.add(epoch);
            }
        }
        return kept;
    }

    private static boolean agree(Observation.Flux one, Observation.Flux other) {
        return Math.abs(one.flux() - other.flux() * Math.pow(10, 0.4 * (one.zp() - other.zp())))
                < SAME_FLUX * one.fluxErr();
    }

    /** Past the limit, which only variable stars and active galaxies reach, the faintest epochs go. */
    private List<Observation.Flux> mergedWith(List<Observation.Flux> more) {
        return Stream.concat(epochs.stream(), more.stream())
                .distinct()
                .sorted(Comparator.comparingDouble((Observation.Flux epoch) -> -epoch.flux() / epoch.fluxErr())
                        .thenComparing(BEST_FIRST))
                .limit(ObservationJson.MAX_EPOCHS)
                .toList();
    }
}
