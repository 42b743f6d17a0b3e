package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.rows.TableText;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cosmology.Blinding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where the blinding key comes from. No message here may show it. */
@Internal
@OptionGroup(Heading.BLINDING)
public final class BlindingOptions {
    private static final String KEY_OPTION = "--blinding-key";

    /** Far more than any key. It stops a wrong file from being read whole. */
    private static final int MAX_BYTES = 4096;

    @Option(
            names = KEY_OPTION,
            paramLabel = "SECRET",
            description =
                    "Blind every result by an offset drawn from this. Best set as BEAMS_BLINDING_KEY. Default: none.")
    @Nullable
    String key;

    @Option(names = KEY_OPTION + "-file", paramLabel = "FILE", description = "The same, with the key in a file.")
    @Nullable
    Path file;

    @Option(
            names = "--blinded",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = ModelOptions.SWITCH,
            description = "Refuse to run without a blinding key. The command in a blinded report has this.")
    boolean required;

    @Spec
    CommandSpec mixin;

    private @Nullable Blinding blinding;

    public Blinding blinding() throws IOException {
        if (blinding == null) {
            String secret = secret();
            if (secret == null && required) {
                throw new IllegalArgumentException(
                        "--blinded needs the blinding key, as BEAMS_BLINDING_KEY or --blinding-key-file. To unblind, leave the option out");
            }
            blinding = secret == null ? Blinding.NONE : new Blinding(secret);
        }
        return blinding;
    }

    /** What a command that leaves out the key needs, so that it cannot unblind by accident. */
    public String toRepeat() throws IOException {
        return blinding().isOn() && !required ? " --blinded=true" : "";
    }

    /** An empty key is a lost one, and not none, so it is looked up here although other blank settings are passed over. */
    private @Nullable String secret() throws IOException {
        CommandSpec command = mixin.commandLine().getCommandSpec();
        String given = key != null ? key : Configuration.valueOf(KEY_OPTION, command);
        String path = file != null ? file.toString() : Configuration.valueOf(KEY_OPTION + "-file", command);
        if (given != null && path != null) {
            throw new IllegalArgumentException("there is both a blinding key and a blinding key file; give only one");
        }
        String secret = path == null ? given : path.isBlank() ? "" : read(Path.of(path.strip()));
        if (secret != null && secret.isBlank()) {
            throw new IllegalArgumentException(
                    "the blinding key is set but empty. Give the key, or remove the setting");
        }
        return secret == null ? null : secret.strip();
    }

    private static String read(Path file) throws IOException {
        // The name is left out, in case the key itself was given in its place.
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new IllegalArgumentException("the blinding key file does not exist, or cannot be read");
        }
        try (InputStream input = Files.newInputStream(file)) {
            byte[] bytes = input.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IllegalArgumentException(
                        "the blinding key file has over " + MAX_BYTES + " bytes; it should hold only the key");
            }
            StringWriter text = new StringWriter();
            TableText.reader(new ByteArrayInputStream(bytes)).transferTo(text);
            if (text.toString().contains("\uFFFD")) {
                throw new IllegalArgumentException("the blinding key file is not text");
            }
            return text.toString().replace("\uFEFF", "");
        }
    }
}
