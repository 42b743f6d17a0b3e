package io.beamsstream.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.cli.output.SurveyFolder;
import io.beamsstream.cli.output.SurveyText;
import io.beamsstream.cli.simulate.MockOptions;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.LightCurveSpec;
import io.beamsstream.simulation.LightCurveSurvey;
import io.beamsstream.simulation.Sighting;
import io.beamsstream.simulation.SimulatedDust;
import io.beamsstream.simulation.SimulatedSky;
import io.beamsstream.simulation.Truth;
import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.HostRule;
import io.beamsstream.sky.SkySpec;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Replay;
import io.beamsstream.stream.SourceSettings;
import io.beamsstream.stream.SurveySettings;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.Classifiers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;

/** Simulated light curves, which are sent as bare alerts beside their galaxies, and take the whole path: adapt, assemble and infer. */
@Internal
public final class DemoAlerts implements DemoSurvey {
    private static final String NAME = "simulated";
    private static final String TOPIC = "alerts";

    /** Each alert holds its object's whole light curve, so there is no burst to wait for. */
    private static final Duration REFIT_DELAY = Duration.ZERO;

    private static final Duration EXPIRY = Duration.ofDays(1);

    private final Salt3Fitter fitter;
    private final LightCurveSpec spec;
    private final Stream<Sighting> sightings;
    private final DustMap dust = new SimulatedDust();

    /** The options get the depths of the subsurveys, and the survey's bias correction. */
    public DemoAlerts(Salt3Options salt3, AnalysisOptions options, UniformRandomProvider random, Consumer<String> notes)
            throws IOException, TableException {
        fitter = salt3.fitter(Calibration.NONE);
        MockOptions mock = new MockOptions();
        mock.count = SIMULATED_OBJECTS;
        spec = mock.toLightCurveSpec(Truth.standard(), Departures.NONE).behind(dust);
        sightings = SimulatedSky.around(LightCurveSurvey.draw(spec, fitter, random), options.seed);
        if (!options.main().has(Cuts.DEFAULT_P)) {
            options.set(Cuts.DEFAULT_P, SurveyFolder.BARE_DEFAULT_P);
        }
        options.defaultSubsurveys(spec.truth().depths());
        DemoCorrection.applyTo(options, salt3, notes);
    }

    @Override
    public Map<String, Double> truth() {
        return spec.truth().asMap();
    }

    @Override
    public double usualRate() {
        return SIMULATED_RATE;
    }

    @Override
    public SurveySettings prepare(KafkaAccess kafka, Path scratch) throws IOException, InterruptedException {
        // A source would otherwise take up to 30 s to find it.
        try (Admin admin = kafka.admin()) {
            admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1))).all().get();
        } catch (ExecutionException e) {
            throw new IOException("cannot create the topic of alerts: " + kafka.describe(e), e);
        }
        Path profile = Files.writeString(scratch.resolve("profile.yaml"), SurveyText.profile(NAME));
        return new SurveySettings(
                List.of(new SourceSettings(
                        NAME,
                        kafka,
                        Pattern.compile(TOPIC),
                        "beams.adapt." + NAME,
                        true,
                        new AlertDecoder(profile.toString(), null, null))),
                new AssemblySpec(
                        fitter,
                        AssemblySpec.MAX_UNFITTED_PHOTO_Z_ERROR,
                        Double.NaN,
                        REFIT_DELAY,
                        EXPIRY,
                        false,
                        new SkySpec(dust, HostRule.USUAL, SkySpec.USUAL.matchRadius()),
                        new Classifiers(List.of(), true)),
                scratch.resolve("stores"),
                1);
    }

    @Override
    public String send(KafkaAccess kafka, double perSecond) throws IOException, InterruptedException {
        Replay.sendAlerts(
                kafka,
                TOPIC,
                sightings.map(each -> Map.entry(new SurveyText(each).alert.getBytes(UTF_8), each.galaxies())),
                perSecond);
        return spec.count() + " supernovae";
    }
}
