package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.options.SubsurveyDepths;
import io.beamsstream.cli.output.MockTable;
import io.beamsstream.cli.output.SurveyFolder;
import io.beamsstream.cli.output.SurveyText;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.cli.simulate.LightCurveSurveyOptions;
import io.beamsstream.cli.simulate.MockOptions;
import io.beamsstream.cli.simulate.PhotometricHostOptions;
import io.beamsstream.cli.simulate.RealSurveyOptions;
import io.beamsstream.cli.simulate.SimulationKind;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.LightCurveSpec;
import io.beamsstream.simulation.LightCurveSurvey;
import io.beamsstream.simulation.MockSpec;
import io.beamsstream.simulation.MockSurvey;
import io.beamsstream.simulation.PhotometricHosts;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.PopulationSurvey;
import io.beamsstream.simulation.SimulatedDust;
import io.beamsstream.simulation.SimulatedObject;
import io.beamsstream.simulation.SimulatedSky;
import io.beamsstream.simulation.Truth;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        description = "Print a mock survey as CSV, for fit or replay, or write one as light curves.")
@Internal
public final class SimulateCommand implements Callable<Integer> {
    /** The likelihoods whose objects can be drawn. */
    enum Model {
        DISTANCE,
        POPULATION;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(
            names = "--likelihood",
            paramLabel = "FORM",
            description = "The model to draw from: distance, or population for SALT fits. Default: ${DEFAULT-VALUE}.")
    Model likelihood = Model.DISTANCE;

    @Mixin
    MockOptions mock;

    @Mixin
    LightCurveSurveyOptions lightCurves;

    @Mixin
    RealSurveyOptions realSurvey;

    @Mixin
    PhotometricHostOptions photometricHosts;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        Terminal terminal = Terminal.of(command);
        SimulationKind kind = kind();
        kind.refuseOtherOptions(command.commandLine().getParseResult());
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        switch (kind) {
            case DISTANCES -> printDistances(random, terminal);
            case SALT_FITS -> printSaltFits(random, terminal);
            case LIGHT_CURVES -> writeLightCurves(random, terminal);
        }
        return 0;
    }

    private SimulationKind kind() {
        if (lightCurves.areWanted()) {
            return SimulationKind.LIGHT_CURVES;
        }
        return switch (likelihood) {
            case DISTANCE -> SimulationKind.DISTANCES;
            case POPULATION -> SimulationKind.SALT_FITS;
        };
    }

    private void printDistances(UniformRandomProvider random, Terminal terminal) throws IOException {
        MockSpec spec = mock.toSpec();
        MockTable.ofDistances()
                .print(MockSurvey.draw(spec, random), spec.timeline().hasRevisions(), terminal);
    }

    private void printSaltFits(UniformRandomProvider random, Terminal terminal) throws IOException {
        PopulationSpec spec = mock.toPopulationSpec();
        MockTable.ofSaltFits()
                .print(PopulationSurvey.draw(spec, random), spec.timeline().hasRevisions(), terminal);
        terminal.note("Fit it with: " + fitOptions(spec.truth()));
    }

    private void writeLightCurves(UniformRandomProvider random, Terminal terminal) throws IOException, TableException {
        if (realSurvey.givesDates() && mock.isGiven("--days")) {
            throw new IllegalArgumentException("--days does not apply, because --cadence gives the dates");
        }
        if (realSurvey.givesDates() && lightCurves.bareAlerts) {
            throw new IllegalArgumentException(
                    "--bare-alerts makes its own sky, and so cannot take the places of --cadence");
        }
        Departures departures = lightCurves.departures();
        PhotometricHosts hosts = photometricHosts.toHosts();
        LightCurveSpec spec = mock.toLightCurveSpec(realSurvey.toTruth(lightCurves.salt3, terminal), departures);
        Stream<SimulatedObject> objects = LightCurveSurvey.draw(
                lightCurves.bareAlerts ? spec.behind(new SimulatedDust()) : spec,
                lightCurves.salt3.fitter(Calibration.NONE),
                random);
        SurveyFolder folder = lightCurves.folder(spec.truth().design());
        Stream<SimulatedObject> observed = hosts == null ? objects : hosts.appliedTo(objects, seed);
        folder.write(
                lightCurves.bareAlerts
                        ? SimulatedSky.around(observed, seed).map(SurveyText::new)
                        : observed.map(SurveyText::new),
                spec.count(),
                terminal);
        List<String> fitArguments = new ArrayList<>(lightCurves.salt3.arguments());
        if (hosts != null) {
            fitArguments.add("--fit-redshift");
        }
        terminal.out().print(folder.commands(fitArguments, fitOptions(spec.truth())));
        terminal.checkOutput();
    }

    private static String fitOptions(Truth truth) {
        return "--likelihood population " + SubsurveyDepths.asOptions(truth.depths())
                + (truth.hasMovingLimit() ? " --band-selection" : "");
    }
}
