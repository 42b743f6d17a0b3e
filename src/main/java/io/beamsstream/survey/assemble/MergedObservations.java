package io.beamsstream.survey.assemble;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.Classifiers;
import io.beamsstream.survey.Exposures;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that has been observed of one object. Every choice between two statements is the greater under a fixed order, so the
 * result does not depend on the order of arrival, or on repeats.
 *
 * @param facts by topic, such as "redshift"
 */
record MergedObservations(Exposures photometry, Map<String, Fact> facts) {
    static final MergedObservations EMPTY = new MergedObservations(Exposures.NONE, Map.of());

    static final String REDSHIFT = Field.Z.group();
    static final String POSITION = Field.RA.group();
    static final String DISTANCE = Field.MU.group();

    /** The numbers that are kept as they were stated, by topic. A topic is stated whole, or not at all. */
    static final Map<String, List<Field>> PLAIN = Field.OBSERVED.stream()
            .filter(field -> field.isNumeric() && field != Field.MJD && !field.isOfRedshift())
            .collect(Collectors.groupingBy(Field::group));

    /** With a classifier's name, the topic of its probability. */
    private static final String VERDICT_OF = Field.P_IA.group() + "/";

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

    /** A classifier's name, which may be empty, and its probability. */
    record Verdict(String classifier, double pIa) {}

    /** The Kafka record's time, in ms, dates an observation that has neither an {@code mjd} nor a time of its own. */
    MergedObservations with(Observation seen, long recordTime) throws InvalidDetectionException {
        return withAll(List.of(new Journal.Entry(recordTime, seen)));
    }

    MergedObservations withAll(List<Journal.Entry> entries) throws InvalidDetectionException {
        Map<String, Fact> merged = new HashMap<>(facts);
        List<Exposures> exposures = new ArrayList<>(List.of(photometry));
        for (Journal.Entry entry : entries) {
            Observation seen = entry.observation();
            long timestamp = seen.time() != null ? seen.time() : entry.timestamp();
            double mjd = seen.mjd() != null ? seen.mjd() : ObservationJson.mjdOf((double) timestamp);
            statements(seen)
                    .forEach((topic, values) -> merged.merge(
                            topic,
                            new Fact(mjd, timestamp, values, null),
                            BinaryOperator.maxBy(topic.equals(REDSHIFT) ? BETTER_REDSHIFT : NEWER)));
            if (seen.subsurvey() != null) {
                merged.merge(
                        Field.SUBSURVEY.group(),
                        new Fact(mjd, timestamp, Map.of(), seen.subsurvey()),
                        BinaryOperator.maxBy(NEWER));
            }
            exposures.add(Exposures.of(seen.photometry(), seen.badEpochs(), mjd, timestamp));
        }
        return new MergedObservations(Exposures.merge(exposures), merged);
    }

    /** With the galaxy's mass if it has none, and the galaxy's redshift unless its own is no worse. */
    MergedObservations withHost(Galaxy galaxy) {
        Map<String, Fact> completed = new HashMap<>(supplied(Field.HOST_LOG_MASS, galaxy.logMass()).facts);
        Fact own = facts.get(REDSHIFT);
        Galaxy.Redshift host = galaxy.redshift();
        if (host != null && (own == null || host.displaces(own.has("photometric"), own.get("zErr")))) {
            Double error = Double.isNaN(host.error()) ? null : host.error();
            completed.put(
                    REDSHIFT,
                    new Fact(0, 0, redshift(host.z(), error, host.photometric(), true, host.quantiles()), null));
        }
        return new MergedObservations(photometry, completed);
    }

    /** With this value, unless it is NaN or something was said of the field. */
    MergedObservations supplied(Field field, double value) {
        Map<String, Fact> completed = new HashMap<>(facts);
        if (!Double.isNaN(value)) {
            completed.putIfAbsent(field.group(), new Fact(0, 0, Map.of(field.toString(), value), null));
        }
        return new MergedObservations(photometry, completed);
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

    /** Among the epochs that are five times their error. */
    Optional<Observation.Flux> brightest() {
        return epochs().stream()
                .filter(epoch -> epoch.flux() > 5 * epoch.fluxErr())
                .min(Comparator.comparingDouble(epoch -> epoch.zp() - 2.5 * Math.log10(epoch.flux())));
    }

    @Nullable
    Position position() {
        return has(Field.RA) ? new Position(value(Field.RA), value(Field.DEC)) : null;
    }

    Confirmation confirmation() {
        double confirmed = value(Field.CONFIRMED);
        return Double.isNaN(confirmed)
                ? Confirmation.UNCONFIRMED
                : confirmed == 1 ? Confirmation.IA : Confirmation.NON_IA;
    }

    Optional<Verdict> classification(Classifiers classifiers) {
        Map<String, Fact> verdicts = new TreeMap<>();
        facts.forEach((topic, fact) -> {
            if (topic.equals(Field.P_IA.group()) || topic.startsWith(VERDICT_OF)) {
                verdicts.put(topic.substring(Math.min(topic.length(), VERDICT_OF.length())), fact);
            }
        });
        return verdicts.entrySet().stream()
                .min(Comparator.<Map.Entry<String, Fact>>comparingInt(each -> classifiers.rankOf(each.getKey()))
                        .thenComparing(Map.Entry::getValue, NEWER.reversed()))
                .map(best -> new Verdict(best.getKey(), best.getValue().get(Field.P_IA.toString())));
    }

    boolean namesClassifiers() {
        return facts.keySet().stream().anyMatch(topic -> topic.startsWith(VERDICT_OF));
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

    boolean has(Field field) {
        return facts.containsKey(field.group());
    }

    /** NaN if nothing was said of it. */
    double value(Field field) {
        Fact fact = facts.get(field.group());
        return fact == null ? Double.NaN : fact.get(field.toString());
    }

    /** Empty if nothing was said of it. */
    String text(Field field) {
        Fact fact = facts.get(field.group());
        return fact == null || fact.text == null ? "" : fact.text;
    }

    private static Map<String, Map<String, Double>> statements(Observation seen) {
        Map<String, Map<String, Double>> statements = new HashMap<>();
        if (seen.z() != null && seen.z() > 0) {
            Map<String, Double> redshift = redshift(
                    seen.z(),
                    seen.zErr(),
                    Observation.PHOTOMETRIC.equals(seen.zKind()),
                    Observation.HELIOCENTRIC.equals(seen.zFrame()),
                    seen.zQuantiles());
            put(redshift, "zHel", seen.zHel());
            statements.put(REDSHIFT, redshift);
        }
        PLAIN.forEach((topic, fields) -> {
            Map<String, Double> values = new HashMap<>();
            fields.forEach(field -> put(values, field.toString(), seen.number(field)));
            if (values.size() == fields.size()) {
                String classifier = fields.contains(Field.P_IA) ? seen.text(Field.CLASSIFIER) : null;
                statements.put(classifier == null ? topic : VERDICT_OF + classifier, values);
            }
        });
        if (seen.confirmed() != null) {
            statements.put(
                    Field.CONFIRMED.group(),
                    Map.of(Field.CONFIRMED.toString(), seen.confirmed().equals("Ia") ? 1.0 : 0.0));
        }
        return statements;
    }

    private static Map<String, Double> redshift(
            double z, @Nullable Double error, boolean photometric, boolean heliocentric, List<Double> quantiles) {
        Map<String, Double> redshift = new HashMap<>(Map.of("z", z));
        put(redshift, "zErr", error);
        put(redshift, "photometric", photometric ? Double.valueOf(1) : null);
        put(redshift, "heliocentric", heliocentric ? Double.valueOf(1) : null);
        for (int i = 0; i < quantiles.size(); i++) {
            redshift.put(QUANTILE + i, quantiles.get(i));
        }
        if (!quantiles.isEmpty()) {
            redshift.putIfAbsent(
                    "zErr", HostRedshift.of(z, Double.NaN, quantiles).error());
        }
        return redshift;
    }

    private static void put(Map<String, Double> values, String name, @Nullable Double value) {
        if (value != null) {
            values.put(name, value);
        }
    }
}
