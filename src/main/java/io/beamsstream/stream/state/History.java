package io.beamsstream.stream.state;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An analysis's past estimates, thinned so that a year of them stays small. It is part of the state, because the estimates
 * topic forgets. The components' names are part of the stored format.
 *
 * @param model the digest of the settings that the estimates were made with; a change starts the history again
 */
@Internal
public record History(String model, List<Point> points) {
    public static final History NONE = new History("", List.of());

    /** Enough for a plot, and few enough to write again at each change. */
    static final int MAX_POINTS = 256;

    private static final String DIGEST = "settingsDigest";

    /** A point is due once the objects, or the history's age, have grown by this share. */
    private static final double STEP = 0.03;

    private static final Duration LEAST_STEP = Duration.ofSeconds(2);

    /**
     * @param time in ms since 1970
     * @param parameters for each, the lower end of its 68% interval, its median, and the upper end
     */
    record Point(long sequence, long time, long n, Map<String, List<Float>> parameters) {}

    /** One from before digests, whose model is a list, takes that of the last estimate which was stored with it. */
    History under(JsonNode storedEstimate) {
        return model.startsWith("[") && storedEstimate.has(DIGEST)
                ? new History(storedEstimate.path(DIGEST).asText(), points)
                : this;
    }

    /** This same history if the estimate is too like the last to be worth a point. */
    public History with(JsonNode estimate) {
        String current = estimate.path(DIGEST).asText();
        long time = Instant.parse(estimate.path("time").asText()).toEpochMilli();
        long n = estimate.path("n").asLong();
        boolean goesOn = current.equals(model) && !points.isEmpty();
        if (goesOn && !isDue(time, n)) {
            return this;
        }
        List<Point> kept = new ArrayList<>(goesOn ? points : List.of());
        Map<String, List<Float>> parameters = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> parameter : estimate.path("parameters").properties()) {
            parameters.put(
                    parameter.getKey(),
                    Stream.of("/interval68/0", "/median", "/interval68/1")
                            .map(pointer -> parameter.getValue().at(pointer).floatValue())
                            .toList());
        }
        kept.add(new Point(estimate.path("sequence").asLong(), time, n, parameters));
        if (kept.size() > MAX_POINTS) {
            kept.remove(mostCrowded(kept));
        }
        return new History(current, kept);
    }

    private boolean isDue(long time, long n) {
        Point last = points.get(points.size() - 1);
        return Math.abs(n - last.n) > STEP * last.n
                || time - last.time > Math.max((double) LEAST_STEP.toMillis(), STEP * (last.time - points.get(0).time));
    }

    /** The inner point whose neighbours are closest, in time and in objects together. */
    private static int mostCrowded(List<Point> points) {
        double span = Math.max(1, points.get(points.size() - 1).time - points.get(0).time);
        int crowded = 1;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 1; i < points.size() - 1; i++) {
            Point before = points.get(i - 1);
            Point after = points.get(i + 1);
            double gap = Math.abs(after.time - before.time) / span
                    + Math.abs(Math.log10((after.n + 1.0) / (before.n + 1))) / 6;
            if (gap < least) {
                least = gap;
                crowded = i;
            }
        }
        return crowded;
    }
}
