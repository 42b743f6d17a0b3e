package io.beamsstream.testing;

import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.lightcurve.Salt3Fitter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Foundation and DES light curves. */
public final class RealCurves {
    /** An object's row, and its epochs in time order. */
    public record Curve(Csv.Row object, List<Epoch> epochs) {
        public LightCurve toFit() {
            return new LightCurve(object.number("zHel"), object.number("mwebv"), epochs);
        }
    }

    private static Salt3Fitter fitter;

    private RealCurves() {}

    public static synchronized Salt3Fitter fitter() {
        if (fitter == null) {
            fitter = new Salt3Fitter(SharedData.salt3("model"), SharedData.salt3("bandpasses"));
        }
        return fitter;
    }

    public static List<Curve> all() {
        return Stream.of("foundation", "des")
                .flatMap(survey -> of(survey).stream())
                .toList();
    }

    public static List<Curve> of(String survey) {
        Map<String, List<Epoch>> epochs = Csv.read(SharedData.lightCurves(survey + "-photometry.csv")).stream()
                .sorted(java.util.Comparator.comparingDouble(row -> row.number("mjd")))
                .collect(Collectors.groupingBy(
                        row -> row.text("id"), Collectors.mapping(RealCurves::epoch, Collectors.toList())));
        return Csv.read(SharedData.lightCurves(survey + "-objects.csv")).stream()
                .map(object -> new Curve(object, epochs.get(object.text("id"))))
                .toList();
    }

    private static Epoch epoch(Csv.Row row) {
        return new Epoch(
                row.number("mjd"), row.text("band"), row.number("flux"), row.number("fluxErr"), row.number("zp"));
    }
}
