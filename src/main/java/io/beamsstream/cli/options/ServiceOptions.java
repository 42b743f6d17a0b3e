package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.SurveySettings;
import io.beamsstream.web.WebSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the service, wherever its broker is. */
@Internal
@OptionGroup(Heading.STREAMING)
public final class ServiceOptions {
    @OptionGroup(Heading.HTTP)
    @Option(
            names = "--port",
            paramLabel = "N",
            description = "For HTTP; 0 for any free one. Default: ${DEFAULT-VALUE}.")
    public int port = 8080;

    @OptionGroup(Heading.HTTP)
    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "To listen on; 0.0.0.0 for all. Default: ${DEFAULT-VALUE}.")
    public String host = "127.0.0.1";

    @OptionGroup(Heading.HTTP)
    @Option(
            names = "--token",
            paramLabel = "SECRET",
            description = "Ask for this on every HTTP request but the probes. Best set as BEAMS_TOKEN. Default: none.")
    @Nullable
    String token;

    @OptionGroup(Heading.HTTP)
    @Option(
            names = "--json-logs",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = ModelOptions.SWITCH,
            description = "Log one JSON object a line.")
    public boolean jsonLogs;

    @Mixin
    public AnalysisOptions analysis;

    @Option(
            names = "--batch-size",
            paramLabel = "N",
            description = "The most messages in one transaction. Default: ${DEFAULT-VALUE}.")
    int batchSize = 5000;

    @Option(
            names = "--refresh-every",
            paramLabel = "N",
            description =
                    "Refresh the particles after this many changed objects. Default: a quarter of those held, and at least 1000.")
    int refreshEvery;

    @Option(
            names = "--refresh-interval",
            paramLabel = "SECONDS",
            description =
                    "Also refresh this long after the last time, if anything has changed. Default: ${DEFAULT-VALUE}.")
    int refreshSeconds = 60;

    @Option(
            names = "--max-objects",
            paramLabel = "N",
            description = "New objects past this many are dead-lettered. Default: ${DEFAULT-VALUE}.")
    int maxObjects = 20_000_000;

    @Option(
            names = "--membership-threshold",
            paramLabel = "P",
            description =
                    "Publish an object again once its probability of being Ia has moved this far. Default: ${DEFAULT-VALUE}.")
    double membershipThreshold = 0.05;

    @Option(
            names = "--follow-up-parameter",
            paramLabel = "NAME",
            description =
                    "The follow-up topic ranks spectra by how much they shrink this error. Default: w0 if it is free, or else omega_m.")
    String followUpParameter = "";

    @OptionGroup(Heading.BLINDING)
    @Option(
            names = "--unblind",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = ModelOptions.SWITCH,
            description = "Let a blinded deployment start without its key, and publish unblinded results.")
    boolean unblind;

    /** For a service that is given no table. */
    public void refuseVariants() {
        if (!analysis.variants().isEmpty()) {
            throw new IllegalArgumentException(
                    "--systematic NAME=TABLE needs a table to compare with. Give it to replay, and only the name here");
        }
    }

    public ServiceSettings toSettings(
            KafkaAccess kafka, int partitions, boolean infers, SurveySettings survey, List<AnalysisSpec> analyses) {
        SamplerSpec sampler =
                analysis.sampler(SamplerSpec.Method.SMC, refreshEvery, Duration.ofSeconds(refreshSeconds));
        return new ServiceSettings(
                kafka,
                infers,
                survey,
                analyses,
                sampler,
                analysis.threads(),
                partitions,
                batchSize,
                maxObjects,
                membershipThreshold,
                unblind,
                followUpParameter);
    }

    public WebSettings toWebSettings(Map<String, Double> truth) {
        return new WebSettings(token, truth);
    }

    /** Fails before anything has started if the port is taken, and turns 0 into a real one. */
    public void claimPort() throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, address())) {
            port = socket.getLocalPort();
        } catch (IOException e) {
            throw new IOException(
                    "cannot listen on %s:%d (%s); choose another --port or --host"
                            .formatted(host, port, e.getMessage()),
                    e);
        }
    }

    InetAddress address() {
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException("port must be from 0 to 65535, not " + port);
        }
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("--host " + host + " is not a known address", e);
        }
    }

    public String url() {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
