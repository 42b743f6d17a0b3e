package io.beamsstream.lightcurve;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.lightcurve.band.Bandpass;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** What it takes to draw a light curve with its fit, as {@code schemas/light-curve.schema.json} describes it. */
@Internal
public final class CurvePicture {
    private static final double ZERO_POINT = 27.5;
    private static final double UNIT = Math.pow(10, 0.4 * ZERO_POINT);

    /** Epochs are drawn to this many rest-frame days beyond those that are fitted. */
    private static final double MARGIN = 15;

    private static final int MODEL_POINTS = 31;

    /** Of the epochs that were not rejected. It bounds the message. */
    private static final int MOST_EPOCHS = 2000;

    private CurvePicture() {}

    public static ObjectNode of(ObjectId object, Salt3Fitter fitter, LightCurve curve, PlacedFit placed) {
        LightCurveFit fit = placed.fit();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("id", object.id())
                .put("survey", object.survey())
                .put("zHel", placed.zHel())
                .put("peakMjd", fit.peakMjd())
                .put("x1", rounded(fit.salt().x1()))
                .put("c", rounded(fit.salt().c()))
                .put("chi2", rounded(fit.chiSquared()))
                .put("dof", fit.degreesOfFreedom())
                .put("zp", ZERO_POINT);
        TrialParameters best = new TrialParameters(
                fit.peakMjd(),
                Math.log(fit.salt().x0() / fitter.model.reportedAmplitude),
                fit.salt().x1(),
                fit.salt().c());
        Field.Range window = fitter.rules.phases();
        double stretch = 1 + placed.zHel();
        ToDoubleFunction<Epoch> phase = epoch -> (epoch.mjd() - fit.peakMjd()) / stretch;
        List<Epoch> near = curve.epochs().stream()
                .distinct()
                .filter(epoch -> phase.applyAsDouble(epoch) > window.least() - MARGIN
                        && phase.applyAsDouble(epoch) < window.greatest() + MARGIN)
                .filter(epoch -> fitter.rules.takes(curve.survey(), epoch.band()))
                .sorted(Comparator.comparingDouble(Epoch::mjd))
                .toList();
        int step = 1 + near.size() / MOST_EPOCHS;
        ArrayNode bands = json.putArray("bands");
        near.stream().collect(Collectors.groupingBy(Epoch::band)).entrySet().stream()
                .sorted(Comparator.comparingDouble(
                        band -> fitter.bandpass(curve.survey(), band.getKey()).meanWavelength))
                .forEach(band -> {
                    ObjectNode entry = bands.addObject().put("band", band.getKey());
                    Bandpass bandpass = fitter.bandpass(curve.survey(), band.getKey());
                    boolean isFitted = fitter.isFitted(bandpass, placed.zHel());
                    for (int i = 0; i < band.getValue().size(); i++) {
                        Epoch epoch = band.getValue().get(i);
                        double unit = UNIT * fitter.unitOf(epoch);
                        boolean rejected = fit.strays()
                                .contains(new LightCurveFit.Stray(
                                        epoch.mjd(), epoch.band(), fitter.unitOf(epoch) * epoch.flux()));
                        String kind = rejected
                                ? "rejected"
                                : isFitted && window.contains(phase.applyAsDouble(epoch)) ? "used" : "unused";
                        if (rejected || i % step == 0) {
                            entry.withArrayProperty(kind)
                                    .addArray()
                                    .add(rounded(epoch.mjd() - fit.peakMjd()))
                                    .add(rounded(unit * epoch.flux()))
                                    .add(rounded(unit * epoch.fluxErr()));
                        }
                    }
                    BandModel model = isFitted ? fitter.grid.at(bandpass, placed.zHel(), curve.mwebv()) : null;
                    for (int i = 0; model != null && i < MODEL_POINTS; i++) {
                        double at = window.least() + i * (window.greatest() - window.least()) / (MODEL_POINTS - 1);
                        entry.withArrayProperty("model")
                                .addArray()
                                .add(rounded(at * stretch))
                                .add(rounded(UNIT
                                        * Math.exp(best.logAmplitude())
                                        * model.flux(at, best.x1(), best.c()).value()));
                    }
                });
        return json;
    }

    private static double rounded(double value) {
        return Double.isFinite(value) ? Math.rint(1000 * value) / 1000 : 0;
    }
}
