package io.beamsstream.cli;

import io.beamsstream.Internal;
import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** The release that is running. */
@Internal
public final class Version implements IVersionProvider {
    public static String text() {
        return "beams-stream "
                + Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    @Override
    public String[] getVersion() {
        return new String[] {text()};
    }
}
