package io.beamsstream.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.RunningService;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.function.Executable;

/**
 * Plays the scheduler and the kubelet for one namespace: it starts each pod's containers, runs their probes, reports their
 * status, and ends them as a kubelet would.
 */
final class Kubelet implements Pods.Namespace, AutoCloseable {
    private static final long POLL_MILLISECONDS = 250;

    /** What went wrong with any pod that serves: a crash, a failed probe of its life, or a stop that was not clean. */
    final List<Throwable> faults = new CopyOnWriteArrayList<>();

    /** Of the pods that ran to an end, in that order. */
    final List<Ended> ended = new CopyOnWriteArrayList<>();

    record Ended(String name, int status, String log) {}

    /** If false, the pods that serve are reported ready and not run, for values that name hosts which do not exist. */
    volatile boolean runsServices;

    private final ControlPlane cluster;
    private final String namespace;
    private final Pods runner;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, JsonNode> pods = new ConcurrentHashMap<>();
    private final Map<String, RunningService> services = new ConcurrentHashMap<>();

    Kubelet(ControlPlane cluster, String namespace, Path root, Map<String, Path> launchers) throws IOException {
        this.cluster = cluster;
        this.namespace = namespace;
        runner = new Pods(root, this, launchers);
        inBackground(this::watch);
    }

    @Override
    public JsonNode configMap(String name) {
        return cluster.get(path("configmaps/" + name));
    }

    @Override
    public String secret(String name, String key) {
        return new String(
                Base64.getDecoder()
                        .decode(cluster.get(path("secrets/" + name))
                                .path("data")
                                .get(key)
                                .asText()),
                UTF_8);
    }

    /** The pods to which the cluster would send a Service's requests, by their names. */
    Map<String, RunningService> behind(String service) {
        return cluster
                .list(
                        "/apis/discovery.k8s.io/v1/namespaces/%s/endpointslices?labelSelector=kubernetes.io/service-name=%s"
                                .formatted(namespace, service))
                .stream()
                .flatMap(slice -> slice.path("endpoints").valueStream())
                .filter(endpoint -> endpoint.at("/conditions/ready").asBoolean())
                .map(endpoint -> endpoint.at("/targetRef/name").asText())
                .collect(Collectors.toMap(name -> name, services::get));
    }

    List<JsonNode> pods() {
        return cluster.list(path("pods"));
    }

    @Override
    public void close() throws InterruptedException {
        threads.shutdownNow();
        threads.awaitTermination(1, TimeUnit.MINUTES);
        services.values().forEach(RunningService::close);
        runner.close();
    }

    private void watch() throws InterruptedException {
        while (true) {
            for (JsonNode pod : pods()) {
                String uid = pod.at("/metadata/uid").asText();
                if (pods.put(uid, pod) == null) {
                    String address = "192.0.2." + pods.size();
                    inBackground(() -> live(uid, address));
                }
            }
            Thread.sleep(POLL_MILLISECONDS);
        }
    }

    /** @param address is only reported, since the cluster would refuse a loopback one. Nothing connects to it */
    private void live(String uid, String address) throws IOException, InterruptedException {
        String name = pods.get(uid).at("/metadata/name").asText();
        JsonNode spec = pods.get(uid).path("spec");
        cluster.create(
                path("pods/" + name + "/binding"),
                "{'metadata':{'name':'%s'},'target':{'name':'%s'}}".formatted(name, ControlPlane.NODE));
        report(name, "'phase':'Running','podIP':'%s','podIPs':[{'ip':'%<s'}]".formatted(address));
        if (spec.path("restartPolicy").asText().equals("Never")) {
            Pods.Pod pod = runner.prepare(uid, spec);
            boolean succeeded = run(name, pod, spec.path("initContainers")) && run(name, pod, spec.path("containers"));
            report(name, "'phase':'%s'".formatted(succeeded ? "Succeeded" : "Failed"));
        } else if (runsServices) {
            Pods.Pod pod = runner.prepare(uid, spec);
            assertThat(run(name, pod, spec.path("initContainers")))
                    .as("the start of %s", name)
                    .isTrue();
            services.put(name, pod.serve());
            serve(uid, name, spec);
        } else {
            reportReady(name, true);
        }
        while (!isDeleted(uid)) {
            Thread.sleep(POLL_MILLISECONDS);
        }
        cluster.send(
                "DELETE", path("pods/" + name), "{'gracePeriodSeconds':0,'preconditions':{'uid':'%s'}}".formatted(uid));
    }

    private boolean run(String name, Pods.Pod pod, JsonNode containers) throws IOException, InterruptedException {
        for (JsonNode container : containers) {
            try (BeamsProcess process = pod.run(container, this::resolved)) {
                int status = process.awaitExit();
                ended.add(new Ended(name, status, process.log()));
                if (status != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** A URL that names a Service and its port becomes that of a pod behind it. */
    private String resolved(String word) {
        if (!word.startsWith("http://")) {
            return word;
        }
        URI url = URI.create(word);
        assertThat(cluster.get(path("services/" + url.getHost()))
                        .at("/spec/ports/0/port")
                        .asInt())
                .isEqualTo(url.getPort());
        return behind(url.getHost()).values().iterator().next().url();
    }

    private void serve(String uid, String name, JsonNode spec) throws InterruptedException {
        RunningService service = services.get(name);
        JsonNode container = spec.at("/containers/0");
        Probe startup = new Probe(service, container.path("startupProbe"));
        Probe liveness = new Probe(service, container.path("livenessProbe"));
        Probe readiness = new Probe(service, container.path("readinessProbe"));
        boolean ready = false;
        while (!isDeleted(uid)) {
            assertThat(service.process.process().isAlive())
                    .as(service.process::log)
                    .isTrue();
            if (!startup.passed) {
                assertThat(startup.run().hasGivenUp())
                        .as("the startup probe of %s has failed", name)
                        .isFalse();
            } else {
                assertThat(liveness.run().hasGivenUp())
                        .as("the liveness probe of %s has failed", name)
                        .isFalse();
                if (ready != (readiness.run().passed && !readiness.hasGivenUp())) {
                    ready = !ready;
                    reportReady(name, ready);
                }
            }
            Thread.sleep(POLL_MILLISECONDS);
        }
        long pause = container.at("/lifecycle/preStop/sleep/seconds").asLong();
        TimeUnit.SECONDS.sleep(pause);
        double told = service.process.seconds();
        service.process.stop();
        assertThat(pause + service.process.seconds() - told)
                .as("the time that %s took to stop", name)
                .isLessThan(spec.path("terminationGracePeriodSeconds").asDouble());
    }

    private boolean isDeleted(String uid) {
        return pods.get(uid).path("metadata").has("deletionTimestamp");
    }

    private void reportReady(String name, boolean ready) {
        report(
                name,
                "'conditions':[{'type':'Ready','status':'%s','lastTransitionTime':'%s'}]"
                        .formatted(ready ? "True" : "False", Instant.now().truncatedTo(ChronoUnit.SECONDS)));
    }

    private void report(String name, String status) {
        HttpResponse<String> answer =
                cluster.send("PATCH", path("pods/" + name + "/status"), "{'status':{" + status + "}}");
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    }

    private String path(String resource) {
        return "/api/v1/namespaces/" + namespace + "/" + resource;
    }

    private void inBackground(Executable work) {
        threads.execute(() -> {
            try {
                work.execute();
            } catch (InterruptedException closed) {
                Thread.currentThread().interrupt();
            } catch (Throwable fault) {
                System.err.println("The kubelet of " + namespace + ": " + fault);
                faults.add(fault);
            }
        });
    }

    /** With the period, the timeout and the threshold of its manifest. */
    private static final class Probe {
        private final RunningService service;
        private final JsonNode spec;
        private double due;
        private int failures;
        private boolean passed;

        Probe(RunningService service, JsonNode spec) {
            this.service = service;
            this.spec = spec;
        }

        Probe run() throws InterruptedException {
            double now = service.process.seconds();
            if (now >= due) {
                due = now + spec.path("periodSeconds").asInt();
                boolean answered = answers()
                        && service.process.seconds() - now
                                < spec.path("timeoutSeconds").asInt();
                failures = answered ? 0 : failures + 1;
                passed |= answered;
            }
            return this;
        }

        boolean hasGivenUp() {
            return failures >= spec.path("failureThreshold").asInt();
        }

        private boolean answers() throws InterruptedException {
            try {
                return service.get(spec.at("/httpGet/path").asText()).statusCode() == 200;
            } catch (IOException notListening) {
                return false;
            }
        }
    }
}
