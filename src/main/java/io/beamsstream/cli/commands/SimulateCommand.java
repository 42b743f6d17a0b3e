package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cli.options.MockOptions;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.simulation.MockSpec;
import io.beamsstream.simulation.MockSurvey;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.apache.commons.rng.simple.RandomSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "simulate", description = "Print a mock survey as CSV, for fit or replay.")
@Internal
public final class SimulateCommand implements Callable<Integer> {
    private static final int ROWS_BETWEEN_CHECKS = 4096;

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Mixin
    MockOptions mock;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = Terminal.of(command);
        MockSpec spec = mock.toSpec();
        boolean revised = spec.timeline().hasRevisions();
        terminal.out()
                .print("id,survey,mjd,z,mu,muErr,pIa,confirmed,trueIa" + (revised ? ",revision,retracted\n" : "\n"));
        Iterator<Detection> rows = MockSurvey.draw(spec, RandomSource.XO_SHI_RO_256_PP.create(seed))
                .iterator();
        for (long row = 1; rows.hasNext(); row++) {
            terminal.out().print(row(rows.next(), revised));
            if (row % ROWS_BETWEEN_CHECKS == 0) {
                terminal.checkOutput();
            }
        }
        terminal.checkOutput();
        return 0;
    }

    private static String row(Detection detection, boolean revised) {
        StringJoiner cells = new StringJoiner(",", "", "\n")
                .add(detection.object().id())
                .add(detection.object().survey());
        Measurement measurement = detection.measurement();
        if (measurement == null) {
            cells.add(",,,,,,");
        } else {
            cells.add(decimal(measurement.mjd(), 4))
                    .add(decimal(measurement.z(), 7))
                    .add(decimal(measurement.mu(), 5))
                    .add(decimal(measurement.muErr(), 5))
                    .add(decimal(measurement.pIa(), 7))
                    .add(measurement.confirmed().toString())
                    .add(decimal(measurement.valueOf(MockSurvey.TRUE_IA), 0));
        }
        if (revised) {
            cells.add(Long.toString(detection.revision())).add(Boolean.toString(measurement == null));
        }
        return cells.toString();
    }

    /** Many times faster than a format string. */
    private static String decimal(double value, int places) {
        return BigDecimal.valueOf(Math.round(value * Math.pow(10, places)), places)
                .toPlainString();
    }
}
