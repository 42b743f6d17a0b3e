package io.beamsstream.survey;

import io.beamsstream.Internal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * One object's photometry, as the best statement about each exposure. Which is best, and which exposures are kept, does not
 * depend on the order in which they were merged, or on repeats.
 */
@Internal
public record Exposures(SortedMap<Key, Statement> statements) {
    /** This many fit in a Kafka message of the default size. */
    public static final int MAX = 4000;

    public static final Exposures NONE = new Exposures(new TreeMap<>());

    /** In days, since 2017. */
    public static final double TAI_LESS_UTC = 37.0 / 86_400;

    /** Epochs in one band within a tick, under a second, are one exposure. */
    private static final long TICKS_PER_DAY = 100_000;

    /** As a share of the error: far above rounding, and far below the scatter of two exposures. */
    private static final double SAME_FLUX = 0.05;

    private static final Statement BAD = new Statement(List.of(), 0, 0);

    /** A history that is cut short may list one of two exposures that share a date, so the fuller statement wins. */
    private static final Comparator<Statement> BETTER = Comparator.comparing(Statement::isBad)
            .thenComparing(statement -> statement.epochs.stream().anyMatch(Observation.Flux::forced))
            .thenComparingInt(statement -> statement.epochs.size())
            .thenComparingDouble(Statement::mjd)
            .thenComparingLong(Statement::timestamp)
            .thenComparing(statement -> statement.epochs.toString());

    private static final Comparator<Observation.Flux> FAINTEST_FIRST = Comparator.comparingDouble(
                    (Observation.Flux epoch) -> calibrated(epoch.flux(), epoch))
            .thenComparingDouble(Observation.Flux::fluxErr)
            .thenComparingDouble(Observation.Flux::zp)
            .thenComparingDouble(Observation.Flux::flux)
            .thenComparingDouble(Observation.Flux::mjd);

    public record Key(String band, long tick) implements Comparable<Key> {
        public static Key of(String band, double mjd) {
            return new Key(band, Math.round(mjd * TICKS_PER_DAY));
        }

        @Override
        public int compareTo(Key other) {
            return tick != other.tick ? Long.compare(tick, other.tick) : band.compareTo(other.band);
        }
    }

    /**
     * What one observation said of an exposure, with that observation's dates.
     *
     * @param epochs none if it is bad, and several if real exposures share a rounded date
     */
    public record Statement(List<Observation.Flux> epochs, double mjd, long timestamp) {
        boolean isBad() {
            return epochs.isEmpty();
        }
    }

    /** What one observation says. */
    public static Exposures of(
            List<Observation.Flux> epochs, List<Observation.BadEpoch> bad, double mjd, long timestamp) {
        Map<Key, List<Observation.Flux>> rivals = new HashMap<>();
        epochs.forEach(epoch -> rivals.computeIfAbsent(Key.of(epoch.band(), epoch.mjd()), unused -> new ArrayList<>(2))
                .add(epoch));
        SortedMap<Key, Statement> statements = new TreeMap<>();
        rivals.forEach((key, list) -> statements.put(key, new Statement(distinct(list), mjd, timestamp)));
        bad.forEach(epoch -> statements.put(Key.of(epoch.band(), epoch.mjd()), BAD));
        return thinned(statements);
    }

    public static Exposures merge(List<Exposures> parts) {
        SortedMap<Key, Statement> merged = new TreeMap<>();
        for (Exposures part : parts) {
            part.statements.forEach((key, statement) -> merged.merge(key, statement, BinaryOperator.maxBy(BETTER)));
        }
        return thinned(merged);
    }

    public List<Observation.Flux> epochs() {
        return statements.values().stream()
                .flatMap(statement -> statement.epochs.stream())
                .toList();
    }

    /** The same without any that is there twice, once dated in UTC and once in TAI, as stored objects and users' profiles may have it. */
    public List<Observation.Flux> epochsOnce() {
        List<Observation.Flux> all = epochs();
        Map<List<Object>, Double> latest = new HashMap<>();
        all.forEach(
                epoch -> latest.put(List.of(epoch.band(), (float) epoch.flux(), (float) epoch.fluxErr()), epoch.mjd()));
        return all.stream()
                .filter(epoch -> Math.abs(latest.getOrDefault(
                                        List.of(epoch.band(), (float) epoch.flux(), (float) epoch.fluxErr()), 0.0)
                                - epoch.mjd()
                                - TAI_LESS_UTC)
                        > 1.0 / TICKS_PER_DAY)
                .toList();
    }

    public List<Observation.BadEpoch> bad() {
        return statements.entrySet().stream()
                .filter(entry -> entry.getValue().isBad())
                .map(Map.Entry::getKey)
                .map(key -> new Observation.BadEpoch((double) key.tick / TICKS_PER_DAY, key.band))
                .toList();
    }

    /** An alert may list an exposure twice, once rounded, and forced photometry measures the same image again. */
    private static List<Observation.Flux> distinct(List<Observation.Flux> rivals) {
        boolean forced = rivals.stream().anyMatch(Observation.Flux::forced);
        rivals.removeIf(epoch -> epoch.forced() != forced);
        rivals.sort(FAINTEST_FIRST);
        List<Observation.Flux> kept = new ArrayList<>(1);
        for (Observation.Flux epoch : rivals) {
            if (kept.isEmpty() || !agree(kept.get(kept.size() - 1), epoch)) {
                kept.add(epoch);
            }
        }
        return kept;
    }

    private static boolean agree(Observation.Flux fainter, Observation.Flux brighter) {
        return calibrated(brighter.flux(), brighter) - calibrated(fainter.flux(), fainter)
                < SAME_FLUX * calibrated(fainter.fluxErr(), fainter);
    }

    private static double calibrated(double flux, Observation.Flux epoch) {
        return flux * StrictMath.pow(10, -0.4 * epoch.zp());
    }

    /**
     * Past the limit, each band keeps the first few exposures of each day. A choice by brightness would keep the noise that
     * happens to be positive, and one by age would lose the peak.
     */
    private static Exposures thinned(SortedMap<Key, Statement> statements) {
        record Day(String band, long mjd) {}
        record Ranked(Key key, int placeInDay) {}
        if (statements.size() > MAX) {
            Map<Day, Integer> counts = new HashMap<>();
            List<Ranked> ranked = new ArrayList<>();
            for (Key key : statements.keySet()) {
                ranked.add(new Ranked(key, counts.merge(new Day(key.band, key.tick / TICKS_PER_DAY), 1, Integer::sum)));
            }
            ranked.sort(Comparator.comparingInt(Ranked::placeInDay)
                    .thenComparingLong(each -> -(each.key.tick / TICKS_PER_DAY))
                    .thenComparing(each -> each.key.band));
            ranked.subList(MAX, ranked.size()).forEach(each -> statements.remove(each.key));
        }
        return new Exposures(statements);
    }
}
