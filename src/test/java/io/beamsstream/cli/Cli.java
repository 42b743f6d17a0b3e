package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.cli.simulate.MockOptions;
import io.beamsstream.simulation.MockSpec;
import io.beamsstream.simulation.MockSurvey;
import io.beamsstream.testing.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;

/** Runs the command line inside the test's own process. */
public record Cli(int status, String out, String err) {
    /** A string is split at blanks; a list gives its elements as they are; anything else is one argument. */
    public static Cli run(Object... parts) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out), new PrintWriter(err), words(parts).toArray(String[]::new));
        return new Cli(status, out.toString(), err.toString());
    }

    /** For settings that serve must refuse. Should it start after all, its broker is a socket of the test's own. */
    public static Cli serve(Object... options) throws IOException {
        try (ServerSocket broker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return run("serve --port 0 --bootstrap-servers 127.0.0.1:" + broker.getLocalPort(), words(options));
        }
    }

    public static List<String> words(Object... parts) {
        List<String> words = new ArrayList<>();
        for (Object part : parts) {
            if (part instanceof String text) {
                words.addAll(text.isBlank() ? List.of() : List.of(text.strip().split(" +", -1)));
            } else if (part instanceof List<?> list) {
                list.forEach(word -> words.add(word.toString()));
            } else {
                words.add(part.toString());
            }
        }
        return words;
    }

    /** The analyses that these options describe. */
    public static List<AnalysisSpec> analyses(Object... parts) {
        AnalysisOptions options = new AnalysisOptions();
        CommandParser.of(options).parseArgs(words(parts).toArray(String[]::new));
        try {
            return options.analyses(warning -> {});
        } catch (IOException | TableException e) {
            throw new AssertionError(e);
        }
    }

    public static MockSpec mock(String options) {
        MockOptions mock = new MockOptions();
        CommandParser.of(mock).parseArgs(words(options).toArray(String[]::new));
        return mock.toSpec();
    }

    /** What simulate would print with its default seed, one detection at a time. */
    public static Stream<Detection> mockSurvey(String options) {
        return MockSurvey.draw(mock(options), RandomSource.XO_SHI_RO_256_PP.create(1L));
    }

    public Cli requireSuccess() {
        assertThat(status).as(err).isZero();
        return this;
    }

    /** That it was refused as bad input, with these words, and printed no result. */
    public void requireRefusal(String... words) {
        assertThat(status).as(err).isEqualTo(2);
        assertThat(err).contains(words);
        assertThat(out).isEmpty();
    }

    public List<JsonNode> estimates() {
        return requireSuccess().out.lines().map(Json::parse).toList();
    }

    public JsonNode estimate() {
        assertThat(estimates()).hasSize(1);
        return estimates().get(0);
    }
}
