package io.beamsstream.survey;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.files.ObjectLightCurve;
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
    public static List<Observation> of(List<ObjectLightCurve> supernovae) throws TableException {
        List<Observation> observations = new ArrayList<>();
        for (ObjectLightCurve supernova : supernovae.stream()
                .sorted(Comparator.comparingDouble(CurveObservations::lastDate))
                .toList()) {
            List<Observation.Flux> fluxes = supernova.curve().epochs().stream()
                    .map(epoch -> new Observation.Flux(
                            epoch.mjd(), epoch.band(), epoch.flux(), epoch.fluxErr(), epoch.zp(), false))
                    .toList();
            try {
                for (int from = 0; from == 0 || from < fluxes.size(); from += EPOCHS_IN_A_MESSAGE) {
                    Observation observation = Observation.of(
                            valuesOf(supernova),
                            fluxes.subList(from, Math.min(fluxes.size(), from + EPOCHS_IN_A_MESSAGE)));
                    observation.requireKey();
                    observations.add(observation);
                }
            } catch (InvalidDetectionException e) {
                throw new TableException(UserText.quote(supernova.object().id()) + ": " + e.getMessage());
            }
        }
        return observations;
    }

    private static double lastDate(ObjectLightCurve supernova) {
        return supernova.curve().epochs().stream().mapToDouble(Epoch::mjd).max().orElse(0);
    }

    private static ObjectNode valuesOf(ObjectLightCurve supernova) throws InvalidDetectionException {
        ObjectNode values = JsonNodeFactory.instance
                .objectNode()
                .put("id", supernova.object().id())
                .put("survey", supernova.object().survey());
        Map<String, Double> numbers = new HashMap<>(Map.of(
                "z",
                supernova.z(),
                "zErr",
                supernova.zErr(),
                "zHel",
                supernova.curve().zHel(),
                "mwebv",
                supernova.curve().mwebv()));
        for (Field field : Field.LOADED) {
            for (String alias : field.aliases()) {
                supernova.others().forEach((column, cell) -> {
                    if (!Field.normalise(column).equals(Field.normalise(alias)) || NumberCells.isEmpty(cell)) {
                        return;
                    }
                    if (!field.isNumeric()) {
                        values.put(field.toString(), cell);
                    } else if (!ObservationTable.isAbsent(field, column, NumberCells.parse(cell))) {
                        numbers.putIfAbsent(field.toString(), NumberCells.parse(cell));
                    }
                });
            }
        }
        numbers.values().removeIf(number -> number.isNaN());
        numbers.forEach(values::put);
        ObservationTable.addQuantiles(supernova.others(), values);
        return values;
    }
}
