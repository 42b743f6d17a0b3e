package io.beamsstream.validation;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.LightCurveFit;
import io.beamsstream.lightcurve.PlacedFit;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.LightCurveSpec;
import io.beamsstream.simulation.LightCurveSurvey;
import io.beamsstream.simulation.PhotometricHosts;
import io.beamsstream.simulation.SimulatedObject;
import io.beamsstream.simulation.Truth;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;

/** Surveys that are simulated as fluxes and fitted as {@code lightcurves} does. Each takes a minute, so it is kept in a file. */
public final class FittedSurvey {
    /** A field of each detection: 1 if {@code lightcurves --quality-cuts} would print it. */
    static final String QUALITY = "quality";

    static final String TRUE_Z = "trueZ";
    static final String TRUE_IA = "trueIa";

    private static final Path FOLDER = Path.of(System.getProperty("surveys", "target/fitted-surveys"));

    private FittedSurvey() {}

    static Path table(int objects, int seed, Departures departures) throws IOException {
        return table(objects, seed, departures, null);
    }

    /** @param hosts null if all have spectra. A seed gives the same supernovae either way */
    static Path table(int objects, int seed, Departures departures, PhotometricHosts hosts) throws IOException {
        Path file = Files.createDirectories(FOLDER)
                .resolve("%d-%d-%s.jsonl"
                        .formatted(
                                objects,
                                seed,
                                (departures + Objects.toString(hosts, ""))
                                        .replaceAll("[a-zA-Z]+=", "")
                                        .replaceAll("[^\\w.-]+", "_")));
        if (!Files.exists(file)) {
            Salt3Fitter fitter = new Salt3Fitter(SharedData.salt3("model"), SharedData.salt3("bandpasses"));
            LightCurveSpec spec = new LightCurveSpec(objects, Truth.standard(), 300, 1000, departures);
            Stream<SimulatedObject> drawn =
                    LightCurveSurvey.draw(spec, fitter, RandomSource.XO_SHI_RO_256_PP.create((long) seed));
            List<Detection> fits = (hosts == null ? drawn : hosts.appliedTo(drawn, seed))
                    .flatMap(object -> fit(object, fitter))
                    .toList();
            Files.move(Detections.write(fits, Files.createTempFile(FOLDER, "part", "")), file);
        }
        return file;
    }

    public static Stream<Detection> fit(SimulatedObject object, Salt3Fitter fitter) {
        try {
            HostRedshift host = object.photometric() ? HostRedshift.of(object.z(), object.zErr(), List.of()) : null;
            PlacedFit placed = fitter.fit(object.curve(), object.z(), object.zErr(), host);
            LightCurveFit fit = placed.fit();
            Extras extras = Extras.of(Map.of(
                    QUALITY,
                    fit.failedQualityCut() == null ? 1.0 : 0.0,
                    TRUE_Z,
                    object.trueZ(),
                    TRUE_IA,
                    object.trueIa() ? 1.0 : 0.0));
            double absent = Double.NaN;
            return Stream.of(new Detection(
                    new ObjectId(object.subsurvey().toString(), object.id()),
                    Detection.NO_REVISION,
                    new Measurement(
                                    fit.peakMjd(),
                                    placed.z(),
                                    placed.zErr(),
                                    placed.zHel(),
                                    absent,
                                    absent,
                                    fit.salt(),
                                    absent,
                                    object.pIa(),
                                    object.confirmed(),
                                    object.hostLogMass(),
                                    extras)
                            .with(placed.overRedshift())));
        } catch (FitFailure failure) {
            return Stream.empty();
        }
    }
}
