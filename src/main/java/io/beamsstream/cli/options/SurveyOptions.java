package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.CommandParser;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.lightcurve.calibration.Calibration;
import io.beamsstream.lightcurve.calibration.CalibrationFile;
import io.beamsstream.sky.SkySpec;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.SourceSettings;
import io.beamsstream.stream.SurveySettings;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.Classifiers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that choose a process's roles, and set up the two that turn alerts into detections. */
@Internal
@OptionGroup(Heading.ALERTS)
public final class SurveyOptions {
    public enum Role {
        ADAPT,
        ASSEMBLE,
        INFER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final double SECONDS_PER_DAY = 86_400;

    @OptionGroup(Heading.GENERAL)
    @Option(
            names = "--roles",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description =
                    "Any of adapt, assemble and infer. Default: infer, with adapt if there is a --source and assemble if there is a --model.")
    List<Role> roles = new ArrayList<>();

    @Option(
            names = "--source",
            paramLabel = "'NAME OPTION...'",
            split = ";",
            hideParamSyntax = true,
            description =
                    "A stream of alerts to adapt. It takes --topics REGEX and --profile NAME, and may take --bootstrap-servers, --schemas DIR, --registry URL, --group ID and --skip-backlog. Its credentials go under beams.source.NAME.kafka. Repeatable.")
    List<String> sources = new ArrayList<>();

    @Mixin
    Salt3Options salt3 = new Salt3Options();

    @OptionGroup(Heading.LIGHT_CURVES)
    @Option(
            names = "--calibration",
            paramLabel = "FILE",
            description =
                    "Each band's offset from AB, and the errors of bands, Milky Way dust and the model. Detections then have shifts.")
    @Nullable
    Path calibration;

    @Mixin
    FitterOptions fitting = new FitterOptions();

    @Mixin
    RedshiftOptions redshifts = new RedshiftOptions();

    @Mixin
    SkyOptions sky = new SkyOptions();

    @OptionGroup(Heading.SKY)
    @Option(
            names = "--match-radius",
            paramLabel = "ARCSEC",
            description =
                    "Within this, a row with no id is about an object, and two surveys may have seen one supernova. Default: ${DEFAULT-VALUE}.")
    double matchRadius = SkySpec.USUAL.matchRadius();

    @Option(
            names = "--prefer-classifiers",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description =
                    "An object takes its probability from the first of these that has judged it. Default: the newest probability.")
    List<String> preferredClassifiers = new ArrayList<>();

    @Option(
            names = "--default-mwebv",
            paramLabel = "MAG",
            description = "E(B-V) for objects that have none. Default: they wait for one.")
    double defaultMwebv = Double.NaN;

    @Option(
            names = "--refit-delay",
            paramLabel = "SECONDS",
            description =
                    "Fit an object this long after a change, so that one fit serves a burst. Default: ${DEFAULT-VALUE}.")
    double refitSeconds = 30;

    @Option(
            names = "--expire-after",
            paramLabel = "DAYS",
            description =
                    "Forget an object with no detection this long after its last observation. Default: ${DEFAULT-VALUE}.")
    double expiryDays = 400;

    @Option(
            names = "--observation-partitions",
            paramLabel = "N",
            description =
                    "Of the observations topic, if it has to be created: the most threads that can assemble. Default: ${DEFAULT-VALUE}.")
    int partitions = SurveySettings.DEFAULT_PARTITIONS;

    @Option(
            names = "--state-dir",
            paramLabel = "DIR",
            description = "Keeps assemble's local stores, which makes a restart quicker. Default: a temporary folder.")
    @Nullable
    Path stateFolder;

    public boolean has(Role role) {
        boolean byDefault = switch (role) {
            case ADAPT -> !sources.isEmpty();
            case ASSEMBLE -> salt3.areGiven();
            case INFER -> true;
        };
        return roles.isEmpty() ? byDefault : roles.contains(role);
    }

    public SurveySettings toSettings(KafkaAccess own, String prefix, List<AnalysisSpec> analyses, CommandSpec command)
            throws IOException {
        List<SourceSettings> streams = new ArrayList<>();
        for (String definition : has(Role.ADAPT) ? sources : List.<String>of()) {
            if (!definition.isBlank()) {
                streams.add(source(definition.strip().split("\\s+", -1), own, prefix, command));
            }
        }
        if (has(Role.ADAPT) && streams.isEmpty()) {
            throw new IllegalArgumentException("the adapt role needs a --source");
        }
        if (streams.stream().map(SourceSettings::name).distinct().count() < streams.size()) {
            throw new IllegalArgumentException("two sources have the same name");
        }
        return new SurveySettings(
                streams, has(Role.ASSEMBLE) ? assembly(analyses, Terminal.of(command)) : null, stateFolder, partitions);
    }

    private AssemblySpec assembly(List<AnalysisSpec> analyses, Terminal terminal) throws IOException {
        salt3.warnIfUnfit(fitting.kcors.isEmpty(), terminal::warn);
        return new AssemblySpec(
                fitting.fitter(
                        salt3,
                        calibration == null ? Calibration.NONE : CalibrationFile.read(calibration),
                        terminal::warn),
                redshifts.maxError(AssemblySpec.MAX_UNFITTED_PHOTO_Z_ERROR),
                defaultMwebv,
                seconds(refitSeconds),
                seconds(expiryDays * SECONDS_PER_DAY),
                redshifts.areFitted(),
                new SkySpec(sky.readDustMap(), sky.hostRule(), matchRadius),
                new Classifiers(
                        preferredClassifiers.stream()
                                .map(String::strip)
                                .filter(name -> !name.isEmpty())
                                .toList(),
                        AnalysisSpec.anyHasDefaultProbability(analyses)));
    }

    private static SourceSettings source(String[] words, KafkaAccess own, String prefix, CommandSpec command)
            throws IOException {
        try {
            // Nothing that an environment variable's name could not tell from a dot.
            if (!words[0].matches("[a-z0-9]{1,40}")) {
                throw new IllegalArgumentException("a source starts with its name, in lower-case letters and digits");
            }
            SourceOptions options = new SourceOptions();
            CommandParser.of(options).parseArgs(Arrays.copyOfRange(words, 1, words.length));
            return options.toSettings(words[0], own, prefix, command);
        } catch (ParameterException | IllegalArgumentException e) {
            throw new IllegalArgumentException("source " + UserText.quote(words[0]) + ": " + e.getMessage(), e);
        }
    }

    /** Held to a century, so that a time plus this still fits a timer's key. */
    private static Duration seconds(double seconds) {
        return Duration.ofMillis(Math.round(Math.min(seconds, 36_500 * SECONDS_PER_DAY) * 1000));
    }
}
