package io.beamsstream.model.systematics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Counts the objects that each systematic moves, and hands them, moved, to the unshifted likelihood's own check. */
final class ShiftCheck<T extends FittedObject> implements ModelCheck<Shifted<T>> {
    private final List<String> names;
    private final List<String> patterns;
    private final Observables<T> observables;
    private final @Nullable ModelCheck<T> unshifted;
    private final int[] counts;
    private int objects;

    ShiftCheck(
            List<String> names, List<String> patterns, Observables<T> observables, @Nullable ModelCheck<T> unshifted) {
        this.names = names;
        this.patterns = patterns;
        this.observables = observables;
        this.unshifted = unshifted;
        counts = new int[names.size()];
    }

    @Override
    public void tally(Shifted<T> shifted, double iaProbability, double[] predictions, int sign) {
        objects += sign;
        int last = -1;
        for (int column : shifted.columns()) {
            int systematic = column / observables.count();
            counts[systematic] += systematic == last ? 0 : sign;
            last = systematic;
        }
        if (unshifted != null) {
            double[] moves =
                    Arrays.copyOfRange(predictions, predictions.length - observables.count(), predictions.length);
            unshifted.tally(observables.less(shifted.object(), moves), iaProbability, predictions, sign);
        }
    }

    @Override
    public void describe(
            List<ParameterValues> draws, JsonNode simulated, ObjectNode health, Consumer<String> warnings) {
        if (unshifted != null) {
            unshifted.describe(draws, simulated, health, warnings);
        }
        ObjectNode json = health.putObject("systematics");
        List<String> idle = new ArrayList<>();
        for (int i = 0; i < counts.length; i++) {
            json.put(names.get(i), counts[i]);
            if (counts[i] == 0) {
                idle.add(names.get(i));
            }
        }
        patterns.stream()
                .filter(pattern -> names.stream().noneMatch(name -> Systematics.matches(pattern, name)))
                .forEach(idle::add);
        if (objects > 0 && !idle.isEmpty()) {
            warnings.accept(
                    "no object in the sample has a shift for these systematics, so they add nothing to the errors: "
                            + idle.stream().map(UserText::quote).collect(Collectors.joining(", ")));
        }
    }
}
