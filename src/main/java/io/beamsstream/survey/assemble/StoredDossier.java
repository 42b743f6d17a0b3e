package io.beamsstream.survey.assemble;

import io.beamsstream.survey.Exposures;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.assemble.MergedObservations.Fact;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The stored form of {@link MergedObservations}. The dates of epochs, and bad exposures, are written as facts, because
 * format 1 carries facts of any name along. The components' names are part of the format.
 */
record StoredDossier(List<Observation.Flux> epochs, Map<String, Fact> facts) {
    /** Followed by the index at which a run of epochs with one date ends. */
    private static final String RUN = "epochs/";

    /** Tells whether the runs still hold: a release that does not know them puts the epochs in another order. */
    private static final String DIGEST = "epochDigest";

    /** Followed by a band, a slash and an MJD. */
    private static final String BAD = "bad/";

    private static final Comparator<Exposures.Statement> BY_DATE =
            Comparator.comparingDouble(Exposures.Statement::mjd).thenComparingLong(Exposures.Statement::timestamp);

    static StoredDossier of(MergedObservations observed) {
        Map<String, Fact> facts = new TreeMap<>(observed.facts());
        List<Observation.Flux> epochs = new ArrayList<>();
        Map<Exposures.Statement, Integer> runEnds = new TreeMap<>(BY_DATE);
        observed.photometry().statements().values().stream()
                .filter(statement -> !statement.epochs().isEmpty())
                .sorted(BY_DATE)
                .forEachOrdered(statement -> {
                    epochs.addAll(statement.epochs());
                    runEnds.put(statement, epochs.size());
                });
        runEnds.forEach((run, end) -> facts.put(RUN + end, new Fact(run.mjd(), run.timestamp(), Map.of(), null)));
        if (!epochs.isEmpty()) {
            facts.put(DIGEST, new Fact(0, 0, Map.of(DIGEST, digest(epochs)), null));
        }
        for (Observation.BadEpoch bad : observed.photometry().bad()) {
            facts.put(BAD + bad.band() + "/" + bad.mjd(), new Fact(bad.mjd(), 0, Map.of(), null));
        }
        return new StoredDossier(epochs, facts);
    }

    /** Epochs with no date count as the oldest. */
    MergedObservations open() {
        Map<String, Fact> others = new HashMap<>();
        Map<Integer, Fact> runs = new TreeMap<>();
        List<Observation.BadEpoch> bad = new ArrayList<>();
        facts.forEach((topic, fact) -> {
            if (topic.startsWith(RUN)) {
                runs.put(Integer.valueOf(topic.substring(RUN.length())), fact);
            } else if (topic.startsWith(BAD)) {
                bad.add(new Observation.BadEpoch(fact.mjd(), topic.substring(BAD.length(), topic.lastIndexOf('/'))));
            } else {
                others.put(topic, fact);
            }
        });
        Fact digest = others.remove(DIGEST);
        if (digest == null || digest.get(DIGEST) != digest(epochs)) {
            runs.clear();
        }
        List<Exposures> parts = new ArrayList<>();
        int start = 0;
        for (Map.Entry<Integer, Fact> run : runs.entrySet()) {
            Fact date = run.getValue();
            parts.add(Exposures.of(epochs.subList(start, run.getKey()), List.of(), date.mjd(), date.timestamp()));
            start = run.getKey();
        }
        parts.add(Exposures.of(epochs.subList(start, epochs.size()), bad, 0, 0));
        return new MergedObservations(Exposures.merge(parts), Map.copyOf(others));
    }

    private static double digest(List<Observation.Flux> epochs) {
        int digest = 1;
        for (Observation.Flux epoch : epochs) {
            digest = 31 * digest
                    + List.of(epoch.mjd(), epoch.band(), epoch.flux()).hashCode();
        }
        return digest;
    }
}
