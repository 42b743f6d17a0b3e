package io.beamsstream.survey;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.codec.Field;
import io.beamsstream.catalog.codec.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.files.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns published light curves into the observations that their alerts would have given. */
@Internal
public final class CurveObservations {
    /** Keeps a message far below Kafka's limit on its size. */
    private static final int EPOCHS_IN_A_MESSAGE = 1000;

    private CurveObservations() {}

    /** In the order in which the light curves end. It checks every object before it gives any. */
    public static List<Observation> of(List<Target> targets) throws TableException {
        List<Observation> observations = new ArrayList<>();
        for (Target target : targets.stream()
                .sorted(Comparator.comparingDouble(CurveObservations::lastDate))
                .toList()) {
            List<Observation.Flux> fluxes = target.curve().epochs().stream()
                    .map(epoch -> new Observation.Flux(
                            epoch.mjd(), epoch.band(), epoch.flux(), epoch.fluxErr(), epoch.zp(), false))
                    .toList();
            try {
                for (int from = 0; from == 0 || from < fluxes.size(); from += EPOCHS_IN_A_MESSAGE) {
                    Observation observation = Observation.of(
                            valuesOf(target),
                            fluxes.subList(from, Math.min(fluxes.size(), from + EPOCHS_IN_A_MESSAGE)));
                    observation.requireKey();
                    observations.add(observation);
                }
            } catch (InvalidDetectionException e) {
                throw new TableException(UserText.quote(target.object().id()) + ": " + e.getMessage());
            }
        }
        return observations;
    }

    private static double lastDate(Target target) {
        return target.curve().epochs().stream().mapToDouble(Epoch::mjd).max().orElse(0);
    }

    private static ObjectNode valuesOf(Target target) throws InvalidDetectionException {
        ObjectNode values = JsonNodeFactory.instance
                .objectNode()
                .put("id", target.object().id())
                .put("survey", target.object().survey());
        Map<String, Double> numbers = new HashMap<>(Map.of(
                "z",
                target.z(),
                "zErr",
                target.zErr(),
                "zHel",
                target.curve().zHel(),
                "mwebv",
                target.curve().mwebv()));
        target.others().forEach((column, cell) -> {
            Field field = Field.byAlias(column);
            String name = field == null ? Field.normalise(column) : field.toString();
            double number = NumberCells.parse(cell);
            // A declination of -9 is a declination.
            if (ObservationTable.NUMBERS.contains(name)
                    && (!Sentinels.isSentinel(number) || (name.equals("dec") && number == -9))) {
                numbers.putIfAbsent(name, number);
            }
            ObservationTable.WORDS.stream()
                    .filter(word -> word.equalsIgnoreCase(name) && !NumberCells.isEmpty(cell))
                    .forEach(word -> values.put(word, cell));
        });
        numbers.values().removeIf(number -> number.isNaN());
        numbers.forEach(values::put);
        ObservationTable.addQuantiles(target.others(), values);
        return values;
    }
}
