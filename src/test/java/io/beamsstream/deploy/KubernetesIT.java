package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.released.Releases;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.DataServer;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real Helm installs the chart on a real API server, under the restricted pod standard. {@link Kubelet} runs the pods. */
class KubernetesIT {
    private static final String RELEASE = "d9a137b";
    private static final String TOKEN = "t0ken:of-the-collaboration";
    private static final String WAIT = "--wait --timeout 170s";
    private static final Path CHART = Chart.FOLDER.toAbsolutePath();

    @AutoClose
    private static ControlPlane cluster;

    private static Path released;
    private static Path releasedLauncher;

    @TempDir
    Path root;

    private String namespace;

    @BeforeAll
    static void startTheCluster(@TempDir Path folder) throws Exception {
        releasedLauncher = Releases.launcherOf(RELEASE);
        released = Files.createDirectory(folder.resolve("released"));
        Needs.output(List.of(
                "sh", "-c", "git archive $0 helm src/test/resources/helm | tar x -C \"$1\"", RELEASE, released));
        cluster = new ControlPlane(folder);
        cluster.define("monitoring.coreos.com", "ServiceMonitor");
        cluster.define("monitoring.coreos.com", "PrometheusRule");
        cluster.define("kafka.strimzi.io", "KafkaTopic");
    }

    @ParameterizedTest
    @CsvSource({"default, 1", "survey, 3", "everything, 3"})
    void itUpgradesRollsBackUninstallsAndInstalls(String values, int roles) throws Exception {
        try (Kubelet kubelet = inNamespace("with-" + values)) {
            helm("install live", released.resolve(Chart.FOLDER), WAIT, "-f", released.resolve(Chart.values(values)));
            Set<String> before = podNames(kubelet);
            // Helm then leaves out the defaults of the values that are new.
            helm(
                    "upgrade live",
                    CHART,
                    WAIT,
                    "--reuse-values -f",
                    Chart.values(values).toAbsolutePath());
            assertThat(kubelet.ended).as("the checks").hasSize(roles).allMatch(check -> check.status() == 0);
            await().atMost(BeamsProcess.PATIENCE)
                    .untilAsserted(() ->
                            assertThat(podNames(kubelet)).hasSameSizeAs(before).doesNotContainAnyElementsOf(before));
            helm("rollback live", WAIT);
            uninstall(kubelet);

            helm("install live", CHART, WAIT, "-f", Chart.values(values).toAbsolutePath());
            assertThat(kubelet.ended).hasSize(2 * roles);
            uninstall(kubelet);
        }
        assertThat(cluster.list("/apis/kafka.strimzi.io/v1/namespaces/" + namespace + "/kafkatopics"))
                .as("the topics are kept")
                .hasSize(values.equals("everything") ? Deployment.chartTopics().size() : 0);
    }

    @Test
    void aFirstInstallFetchesItsDataAndCanScale() throws Exception {
        SharedData.with(DataSet.SALT3, DataSet.PLANCK_DUST, DataSet.DESI);
        try (DataServer mirror = DataServer.mirroring(DataCache.standard().folder());
                Kubelet kubelet = inNamespace("fetching")) {
            helm(
                    "install live",
                    CHART,
                    WAIT,
                    "-f",
                    Chart.values("fetching").toAbsolutePath(),
                    "--set data.mirror=" + mirror.url());

            assertThat(kubelet.ended)
                    .map(Kubelet.Ended::log)
                    .anyMatch(log -> log.contains("salt3 is in") && log.contains("planck-dust is in"));
            assertThat(kubelet.configMap("live-beams")
                            .at("/data/beams.properties")
                            .asText()
                            .lines())
                    .contains("beams.model=salt3", "beams.dust-map=planck-dust");
            assertThat(cluster.list("/apis/autoscaling/v2/namespaces/fetching/horizontalpodautoscalers"))
                    .hasSize(2)
                    .allSatisfy(scaler -> assertThat(cluster.get("/apis/apps/v1/namespaces/fetching/deployments/"
                                            + scaler.at("/spec/scaleTargetRef/name")
                                                    .asText() + "/scale")
                                    .at("/status/replicas")
                                    .asInt())
                            .isOne());
            uninstall(kubelet);
        }
    }

    @Test
    void aMistakeStopsAnUpgradeBeforeItTouchesAPod() throws Exception {
        try (Kubelet kubelet = inNamespace("mistaken")) {
            helm("install live", CHART, WAIT, "--set skipCheck=true");
            Set<String> before = podNames(kubelet);

            assertThat(refusal("upgrade live", CHART, "--set config.cosmology=flat-wcdmm"))
                    .contains("config/cosmology", "'flat-wcdm'");
            assertThat(refusal("upgrade live", CHART, "--set config.prior=omega_x=fixed(1)"))
                    .contains("live-beams-check-infer");

            assertThat(kubelet.ended)
                    .singleElement()
                    .matches(check -> check.status() == 2 && check.log().contains("omega_x"));
            assertThat(podNames(kubelet))
                    .filteredOn(name -> !name.contains("check"))
                    .containsExactlyElementsOf(before);
            assertThat(kubelet.configMap("live-beams").toString()).doesNotContain("omega_x");
            assertThat(cluster.send(
                                    "POST",
                                    "/api/v1/namespaces/mistaken/pods",
                                    "{'metadata':{'name':'plain'},'spec':{'containers':[{'name':'a','image':'a'}]}}")
                            .body())
                    .as("the standard is enforced")
                    .contains("violates PodSecurity");
        }
    }

    @Test
    void aRollingUpdateAndItsRollbackLoseNothingUnderTraffic() throws Exception {
        try (Deployment kafka = new Deployment("rolling");
                Kubelet kubelet = inNamespace("rolling")) {
            kubelet.runsServices = true;
            kafka.createTopic("alerts", 1, Map.of());
            String here =
                    "--set kafka.bootstrapServers=%s,kafka.topicPrefix=rolling,sources.own.topics=rolling.alerts,config.observation-partitions=2"
                            .formatted(kafka.servers);
            helm(
                    "install live",
                    released.resolve(Chart.FOLDER),
                    WAIT,
                    here,
                    "--set image.tag=" + RELEASE,
                    "-f",
                    released.resolve(Chart.values("survey")));
            int sent;
            try (Traffic traffic = new Traffic(kafka, kubelet)) {
                traffic.awaitInEstimate();
                traffic.startAsking();

                helm(
                        "upgrade live",
                        CHART,
                        WAIT,
                        here,
                        "-f",
                        Chart.values("survey").toAbsolutePath());
                traffic.awaitInEstimate();
                helm("test live");
                assertThat(kubelet.ended.get(kubelet.ended.size() - 1).log()).contains("\"ready\":true");
                helm("rollback live", WAIT);
                sent = traffic.stop();

                assertThat(traffic.awaitInEstimate().path("n").asInt()).isEqualTo(sent);
                assertThat(traffic.answeredBy).as("the pods that answered").hasSize(3);
                assertThat(traffic.unanswered).isEmpty();
            }
            assertThat(kafka.readLatest("state").keySet())
                    .filteredOn(key -> key.startsWith("object/"))
                    .hasSize(sent);
            assertThat(kafka.read("dead-letters")).isEmpty();
            assertThat(kafka.readJson("estimates").stream()
                            .map(estimate -> estimate.path("sequence").asLong())
                            .distinct()
                            .toList())
                    .isSorted()
                    .satisfies(sequence -> assertThat(sequence)
                            .hasSize(sequence.get(sequence.size() - 1).intValue()));
            uninstall(kubelet);
        }
    }

    private Kubelet inNamespace(String name) throws IOException {
        namespace = name;
        cluster.createNamespace(name);
        Map.of(
                        "login",
                        "'token':'" + TOKEN + "','mechanism':'PLAIN'",
                        "beams",
                        "'token':'" + TOKEN + "','blinding':'" + UUID.randomUUID() + "'",
                        "beams-user",
                        "'password':'a'",
                        "fink",
                        "'password':'b'")
                .forEach((secret, data) -> cluster.create(
                        "/api/v1/namespaces/" + name + "/secrets",
                        "{'metadata':{'name':'%s'},'stringData':{%s}}".formatted(secret, data)));
        cluster.create("/api/v1/namespaces/" + name + "/configmaps", "{'metadata':{'name':'schemas'}}");
        Pods.provideModelAndDust(root);
        return new Kubelet(cluster, name, root, Map.of(RELEASE, releasedLauncher));
    }

    private void uninstall(Kubelet kubelet) throws Exception {
        helm("uninstall live", WAIT);
        await().atMost(BeamsProcess.PATIENCE)
                .untilAsserted(() -> assertThat(podNames(kubelet)).allMatch(name -> name.endsWith("-test")));
        assertThat(cluster.list("/api/v1/namespaces/" + namespace + "/configmaps"))
                .map(KubernetesIT::nameOf)
                .containsExactly("schemas");
        assertThat(kubelet.faults).isEmpty();
    }

    private void helm(Object... arguments) throws Exception {
        assertThat(cluster.helm(namespace, arguments).requireSuccess().log())
                .doesNotContain("PodSecurity", "unknown field");
    }

    private String refusal(Object... arguments) throws Exception {
        BeamsProcess helm = cluster.helm(namespace, arguments);
        assertThat(helm.awaitExit()).isOne();
        return helm.log();
    }

    private static Set<String> podNames(Kubelet kubelet) {
        return kubelet.pods().stream().map(KubernetesIT::nameOf).collect(Collectors.toSet());
    }

    private static String nameOf(JsonNode manifest) {
        return manifest.at("/metadata/name").asText();
    }

    /** Alerts go in, and a client asks the Service for the estimate. */
    private static final class Traffic implements AutoCloseable {
        final Set<String> answeredBy = ConcurrentHashMap.newKeySet();
        final List<String> unanswered = new CopyOnWriteArrayList<>();

        private final ScheduledExecutorService clock = Executors.newScheduledThreadPool(2);
        private final AtomicInteger sent = new AtomicInteger();
        private final Random random = new Random(1);
        private final Deployment kafka;
        private final Kubelet kubelet;

        Traffic(Deployment kafka, Kubelet kubelet) {
            this.kafka = kafka;
            this.kubelet = kubelet;
            IntStream.range(0, 100).forEach(unused -> send());
            var unused = clock.scheduleWithFixedDelay(this::send, 0, 300, TimeUnit.MILLISECONDS);
        }

        void startAsking() {
            var unused = clock.scheduleWithFixedDelay(this::ask, 0, 200, TimeUnit.MILLISECONDS);
        }

        /** Until all that has been sent so far is. */
        JsonNode awaitInEstimate() {
            int wanted = sent.get();
            return await().atMost(BeamsProcess.PATIENCE)
                    .pollInterval(Duration.ofMillis(500))
                    .ignoreExceptions()
                    .until(
                            () -> Json.parse(estimateOf(kubelet.behind("live-beams")
                                            .values()
                                            .iterator()
                                            .next())
                                    .body()),
                            estimate -> estimate.path("n").asInt() >= wanted);
        }

        int stop() throws InterruptedException {
            clock.shutdown();
            assertThat(clock.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            return sent.get();
        }

        @Override
        public void close() {
            clock.shutdownNow();
        }

        private void send() {
            double z = 0.02 + 0.6 * random.nextDouble();
            kafka.send(
                    "alerts",
                    null,
                    "{'name':'sn%d','z':%s,'mu':%s,'p':0.9}"
                            .formatted(
                                    sent.incrementAndGet(),
                                    z,
                                    43.16 + 5 * Math.log10(z * (1 + 0.7 * z)) + 0.15 * random.nextGaussian()));
        }

        private void ask() {
            Map<String, RunningService> pods = kubelet.behind("live-beams");
            if (pods.isEmpty()) {
                unanswered.add("no pod was ready");
            }
            pods.forEach((name, pod) -> {
                try {
                    HttpResponse<String> answer = estimateOf(pod);
                    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
                    answeredBy.add(name);
                } catch (IOException | InterruptedException | AssertionError e) {
                    // The released chart stops a pod without a pause, so a request can just miss it.
                    if (kubelet.pods().stream()
                            .anyMatch(each -> nameOf(each).equals(name)
                                    && !(each.path("metadata").has("deletionTimestamp")
                                            && each.at("/spec/containers/0/lifecycle")
                                                    .isMissingNode()))) {
                        unanswered.add(name + ": " + e);
                    }
                }
            });
        }

        private static HttpResponse<String> estimateOf(RunningService pod) throws IOException, InterruptedException {
            pod.authorization = "Bearer " + TOKEN;
            return pod.get("/api/estimate");
        }
    }
}
