package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.security.auth.module.UnixSystem;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Starts the containers that the chart renders, each on a loopback port of its own. They run from the distribution, or with
 * {@code -Dimage=NAME} from that image in Buildah's storage.
 */
final class Pods implements AutoCloseable {
    private static final String IMAGE = System.getProperty("image", "");

    private final Chart chart;
    private final Path root;
    private final Map<String, String> secrets;
    private final List<String> containers = new ArrayList<>();

    /** @param root holds the volumes, and already has those named {@code salt3} and {@code dust} */
    Pods(Chart chart, Path root, Map<String, String> secrets) throws IOException {
        this.chart = chart;
        this.root = Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwxr-xr-x"));
        this.secrets = secrets;
    }

    JsonNode container(String role) {
        return spec(role).at("/containers/0");
    }

    RunningService start(String role) throws IOException {
        Path own = Files.createDirectory(root.resolve(role));
        Map<String, Path> volumes = Map.of(
                "config",
                Files.createDirectory(own.resolve("config")),
                "tmp",
                Files.setPosixFilePermissions(
                        Files.createDirectory(own.resolve("tmp")), PosixFilePermissions.fromString("rwxrwxrwx")),
                "salt3",
                root.resolve("salt3"),
                "dust",
                root.resolve("dust"));
        Map<String, String> environment = new HashMap<>();
        for (JsonNode variable : container(role).path("env")) {
            environment.put(
                    variable.path("name").asText(),
                    variable.path("value")
                            .asText(secrets.get(
                                    variable.at("/valueFrom/secretKeyRef/key").asText())));
        }
        UnaryOperator<String> mounted = IMAGE.isEmpty() ? text -> withHostPaths(text, volumes) : text -> text;
        for (Map.Entry<String, JsonNode> file :
                chart.get("ConfigMap", "live-beams").path("data").properties()) {
            Files.writeString(
                    volumes.get("config").resolve(file.getKey()),
                    mounted.apply(file.getValue().asText()));
        }
        List<String> arguments = container(role)
                .path("args")
                .valueStream()
                .map(JsonNode::asText)
                .map(mounted)
                .toList();
        List<String> launcher;
        if (IMAGE.isEmpty()) {
            environment.put("JAVA_OPTS", "-Djava.io.tmpdir=" + volumes.get("tmp"));
            launcher = fromDistribution(role);
        } else {
            launcher = fromImage(role, volumes, environment);
        }
        return new RunningService(
                launcher, "127.0.0.1", BeamsProcess.freePort(), environment, arguments, "--host=127.0.0.1");
    }

    /** Stands in for a read-only root file system, which Buildah does not offer. */
    void assertNothingWasWrittenOutsideVolumes() {
        for (String container : containers) {
            assertThat(Needs.output(
                            "find",
                            List.of(Needs.output("buildah mount", container).strip()),
                            "-user",
                            user("infer")))
                    .isEmpty();
        }
    }

    @Override
    public void close() {
        containers.forEach(container -> Needs.output("buildah rm", container));
    }

    private List<String> fromDistribution(String role) {
        String dropRoot = "setpriv --reuid=%s --regid=%<s --clear-groups --no-new-privs".formatted(user(role));
        return Cli.words(new UnixSystem().getUid() == 0 ? dropRoot : "", BeamsProcess.LAUNCHER);
    }

    private List<String> fromImage(String role, Map<String, Path> volumes, Map<String, String> environment) {
        String container = Needs.output("buildah from --pull-never", IMAGE).strip();
        containers.add(container);
        List<String> command = Cli.words("buildah run --cap-drop=all --user=%s:%<s".formatted(user(role)));
        environment.forEach((name, value) -> command.add("--env=" + name + "=" + value));
        for (JsonNode mount : container(role).path("volumeMounts")) {
            command.add("--volume=%s:%s:%s"
                    .formatted(
                            volumes.get(mount.path("name").asText()),
                            mount.path("mountPath").asText(),
                            mount.path("readOnly").asBoolean() ? "ro" : "rw"));
        }
        command.addAll(List.of(container, "--"));
        Json.parse(Needs.output("buildah inspect", container))
                .at("/OCIv1/config/Entrypoint")
                .forEach(word -> command.add(word.asText()));
        return command;
    }

    private static String withHostPaths(String text, Map<String, Path> volumes) {
        return text.replace("/tmp/", volumes.get("tmp") + "/")
                .replace("/etc/beams", volumes.get("config").toString())
                .replace("/mnt/salt3", volumes.get("salt3").toString())
                .replace("/mnt/dust", volumes.get("dust").toString());
    }

    private String user(String role) {
        return spec(role).at("/securityContext/runAsUser").asText();
    }

    private JsonNode spec(String role) {
        return chart.get("Deployment", "live-beams-" + role).at("/spec/template/spec");
    }
}
