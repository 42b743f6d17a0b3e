package io.beamsstream.stream.cluster;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Agreement;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SimulatedAlerts;
import io.beamsstream.testing.Tracers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Alerts become a population estimate on three brokers, through faults, with each process in a network namespace of its own. A
 * tracer is two alerts that are sent apart, so it is lost if a store forgets the first. After each fault a new one must arrive.
 *
 * <p>-Dfaults sets their number: each kind comes once, and the rest are drawn by -Dseed. -DfaultMinutes limits the time, and
 * -DfaultKinds takes a regular expression for the kinds to draw from.
 */
class ClusterFaultsIT {
    private static final String MODEL = PopulationMock.OPTIONS + " --cosmology flat-lcdm --contaminant linear";
    private static final int LIGHT_CURVES = 50;

    /** They are sent as detections, so that there is a posterior to compare without the cost of fitting their light curves. */
    private static final int EARLIER_OBJECTS = 350;

    private static final int SHORT_FORM = 3;

    private final int rounds = Integer.getInteger("faults", SHORT_FORM);
    private final Duration timeLimit = Duration.ofMinutes(Long.getLong("faultMinutes", 600));
    private final Map<Faults.Kind, Integer> survived = new EnumMap<>(Faults.Kind.class);
    private final Random random = new Random(Long.getLong("seed", 1));

    @Test
    @Timeout(value = 12, unit = TimeUnit.HOURS)
    void nothingIsLostOrCountedTwice(@TempDir Path folder) throws Exception {
        Network.requireSupport();
        SimulatedAlerts survey = SimulatedAlerts.make(folder.resolve("survey"), LIGHT_CURVES);
        Files.writeString(survey.profile(), Tracers.PROFILE, StandardOpenOption.APPEND);
        try (Network network = new Network();
                Brokers brokers = new Brokers(network, folder);
                Deployment kafka = new Deployment("beams", brokers.addresses())) {

            brokers.awaitInSync();
            kafka.createTopic("alerts", Brokers.COUNT, Map.of());
            kafka.createTopic("detections", Brokers.COUNT, Map.of());
            kafka.sendAll(PopulationMock.draw(EARLIER_OBJECTS, 1, Map.of()).stream()
                    .map(each -> Detections.edit(
                            each,
                            json -> json.put("id", "earlier-" + json.path("id").asText()))));
            List<ObjectNode> late = withCorrections(survey.alerts());
            List<String> options = Cli.words(
                    MODEL,
                    // With 1,024, the sd of tau scatters by 4% between seeds, which is too near the 15% of agreement.
                    "--particles 4096 --refresh-interval 600 --threads 1 --refit-delay 0.1 --observation-partitions 2",
                    AnyModel.options(),
                    List.of("--source=sim --topics beams.alerts --profile " + survey.profile()));
            Replicas replicas = new Replicas(network, kafka, options, folder);
            replicas.awaitRoles();
            replicas.writer.service.awaitMessages(EARLIER_OBJECTS);

            try (Tracers tracers = new Tracers(kafka, "wide")) {
                Faults faults = new Faults(kafka, brokers, replicas);
                Instant deadline = Instant.now().plus(timeLimit);
                for (int round = 0; round < rounds; round++) {
                    late.subList(round * late.size() / rounds, (round + 1) * late.size() / rounds)
                            .forEach(alert -> kafka.send("alerts", null, alert.toString()));
                    if (Instant.now().isBefore(deadline)) {
                        survive(faults, kindOf(round), tracers);
                    }
                }
                tracers.stop();
                List<Csv.Row> fits = Csv.read(survey.fitFromFiles());
                SimulatedAlerts.assertAreStored(fits, kafka);
                JsonNode last = tracers.assertAccountedFor(replicas.writer.service);
                assertEachHasAMembership(fits, last, kafka);
                JsonNode expected = kafka.fitInput(MODEL + " --particles 8192", folder);
                report(last, expected, tracers);
                assertAgrees(last, cosmologyAndStandardisation(expected));
            }
            assertThat(brokers.assertEveryTopicIsReplicated())
                    .contains(
                            "beams.state", "beams.assemble-objects-changelog", "beams.assemble-by-object-repartition");
        }
    }

    /** Each kind comes once, and then they are drawn by weight. */
    private Faults.Kind kindOf(int round) {
        Faults.Kind[] kinds = Stream.of(Faults.Kind.values())
                .filter(kind -> kind.name().matches(System.getProperty("faultKinds", ".*")))
                .toArray(Faults.Kind[]::new);
        List<Faults.Kind> urn = Stream.of(kinds)
                .flatMap(kind -> Collections.nCopies(kind.weight, kind).stream())
                .toList();
        return round < kinds.length ? kinds[round] : urn.get(random.nextInt(urn.size()));
    }

    private void survive(Faults faults, Faults.Kind kind, Tracers tracers) throws Exception {
        Thread.sleep(random.nextInt(1000));
        faults.replicas().awaitRoles();
        long began = System.nanoTime();
        faults.inflict(kind);
        long repaired = System.nanoTime();
        faults.replicas().awaitRoles();
        tracers.awaitNextAt(faults.replicas().writer.service);
        survived.merge(kind, 1, Integer::sum);
        System.out.printf(
                "%tT %s: repaired after %.0f s, and alerts flowed %.0f s later%n",
                System.currentTimeMillis(), kind, (repaired - began) / 1e9, (System.nanoTime() - repaired) / 1e9);
    }

    /** Every other object has an earlier alert too, whose classification the real one corrects, whichever arrives first. */
    private List<ObjectNode> withCorrections(List<ObjectNode> alerts) {
        List<ObjectNode> all = new ArrayList<>(alerts);
        for (int i = 0; i < alerts.size(); i += 2) {
            all.add(alerts.get(i).deepCopy().put("mjd", 60_000).put("pIa", 0.5));
        }
        Collections.shuffle(all, random);
        return all;
    }

    private static void assertEachHasAMembership(List<Csv.Row> fits, JsonNode estimate, Deployment kafka) {
        await().atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> assertThat(kafka.readLatest("memberships").keySet())
                        .hasSize(estimate.path("n").asInt())
                        .containsAll(fits.stream()
                                .map(fit -> "main/wide/" + fit.text("CID"))
                                .toList()));
    }

    /** The other parameters have long tails in so small a survey. {@code PopulationIT} has the particles to compare those. */
    private static JsonNode cosmologyAndStandardisation(JsonNode estimate) {
        ObjectNode expected = (ObjectNode) Agreement.population(estimate);
        expected.withObjectProperty("parameters")
                .retain(expected.path("strict")
                        .valueStream()
                        .map(JsonNode::asText)
                        .toList());
        return expected.without("logEvidence");
    }

    private void report(JsonNode last, JsonNode fit, Tracers tracers) {
        System.out.printf(
                "%d faults %s, %d tracers, %d messages, n = %d, %d estimates, omega_m = %.4f +/- %.4f (fit: %.4f +/- %.4f)%n",
                survived.values().stream().mapToInt(count -> count).sum(),
                survived,
                tracers.count(),
                RunningService.messagesIn(last),
                last.path("n").asLong(),
                last.path("sequence").asLong(),
                mean(last, "omega_m"),
                sd(last, "omega_m"),
                mean(fit, "omega_m"),
                sd(fit, "omega_m"));
    }
}
