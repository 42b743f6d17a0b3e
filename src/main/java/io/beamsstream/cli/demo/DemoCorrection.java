package io.beamsstream.cli.demo;

import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.data.SyntheticModel;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.biascor.CorrectionFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The bias correction of the demo's own survey. Making one takes a minute, so it comes ready made, by the commands in
 * docs/demo.md.
 */
final class DemoCorrection {
    private static final String RESOURCE = "/demo/biascor.json";

    private DemoCorrection() {}

    /** Unless the user has spoken of a correction, or has changed something that this one depends on. */
    static void applyTo(AnalysisOptions options, Salt3Options salt3, Consumer<String> notes)
            throws IOException, TableException {
        if (options.main().has(Biascor.SETTING)) {
            return;
        }
        if (!salt3.arguments().equals(List.of("--model", SyntheticModel.NAME)) || !setIfItSuits(options)) {
            notes.accept("The demo's bias correction was made under other options than these, so it is left out."
                    + " docs/demo.md says how to make one for --biascor.");
        }
    }

    private static boolean setIfItSuits(AnalysisOptions options) throws IOException, TableException {
        // A fault in the user's own options must show as such, and not as a correction that does not suit them.
        options.analyses(warning -> {});
        try (InputStream input = Objects.requireNonNull(DemoCorrection.class.getResourceAsStream(RESOURCE))) {
            options.set(Biascor.SETTING, Biascor.learnt(CorrectionFile.read(input.readAllBytes())));
        }
        try {
            options.analyses(warning -> {});
            return true;
        } catch (IllegalArgumentException otherSettings) {
            options.set(Biascor.SETTING, Biascor.NONE);
            return false;
        }
    }
}
