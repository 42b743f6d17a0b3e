package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.security.auth.module.UnixSystem;
import io.beamsstream.cli.Cli;
import io.beamsstream.simulation.SimulatedDust;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Starts the containers of pods, each on a loopback port of its own. They run from a distribution, or with
 * {@code -Dimage=NAME} from that image in Buildah's storage.
 */
final class Pods implements AutoCloseable {
    private static final String IMAGE = System.getProperty("image", "");

    /** What a pod refers to. */
    interface Namespace {
        JsonNode configMap(String name);

        String secret(String name, String key);
    }

    private final Path root;
    private final Namespace namespace;
    private final Map<String, Path> launchers;
    private final Map<String, String> usersOfContainers = new ConcurrentHashMap<>();

    /**
     * @param root holds a folder for each volume that comes from outside the cluster, under the volume's name
     * @param launchers of earlier releases, by the tags of their images
     */
    Pods(Path root, Namespace namespace, Map<String, Path> launchers) throws IOException {
        this.root = Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwxr-xr-x"));
        this.namespace = namespace;
        this.launchers = launchers;
    }

    /** Fills the volumes that the tests' values name. */
    static void provideModelAndDust(Path root) throws IOException {
        Needs.output("cp -R", AnyModel.part(""), root.resolve("salt3"));
        Files.write(
                Files.createDirectory(root.resolve("dust")).resolve(SimulatedDust.FILE), new SimulatedDust().toFits());
        // The synthetic model is in a private folder, and the pods are another user.
        Needs.output("chmod -R a+rX", root.resolve("salt3"), root.resolve("dust"));
    }

    Pod prepare(String name, JsonNode spec) throws IOException {
        return new Pod(Files.createDirectory(root.resolve(name)), spec);
    }

    /** Stands in for a read-only root file system, which Buildah does not offer. */
    void assertNothingWasWrittenOutsideVolumes() {
        usersOfContainers.forEach((container, user) -> assertThat(Needs.output(
                        "find", List.of(Needs.output("buildah mount", container).strip()), "-user", user))
                .isEmpty());
    }

    @Override
    public void close() {
        usersOfContainers.keySet().forEach(container -> Needs.output("buildah rm", container));
    }

    final class Pod {
        private final JsonNode spec;
        private final Map<String, Path> volumes = new HashMap<>();

        private Pod(Path own, JsonNode spec) throws IOException {
            this.spec = spec;
            for (JsonNode volume : spec.path("volumes")) {
                String name = volume.path("name").asText();
                Path folder = Files.createDirectories(
                        (volume.has("emptyDir") || volume.has("configMap") ? own : root).resolve(name));
                volumes.put(
                        name,
                        volume.has("emptyDir")
                                ? Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"))
                                : folder);
            }
            for (JsonNode volume : spec.path("volumes")) {
                if (volume.has("configMap")) {
                    for (Map.Entry<String, JsonNode> file : namespace
                            .configMap(volume.at("/configMap/name").asText())
                            .path("data")
                            .properties()) {
                        Files.writeString(
                                volumes.get(volume.path("name").asText()).resolve(file.getKey()),
                                withHostPaths(file.getValue().asText(), spec.at("/containers/0")));
                    }
                }
            }
        }

        RunningService serve() throws IOException {
            JsonNode container = spec.at("/containers/0");
            Map<String, String> environment = environmentOf(container);
            return new RunningService(
                    launcher(container, environment),
                    "127.0.0.1",
                    BeamsProcess.freePort(),
                    environment,
                    argumentsOf(container),
                    "--host=127.0.0.1");
        }

        /** A container that ends by itself. The addresses stand in for the cluster's DNS. */
        BeamsProcess run(JsonNode container, UnaryOperator<String> addresses) throws IOException {
            Map<String, String> environment = environmentOf(container);
            List<String> arguments =
                    argumentsOf(container).stream().map(addresses).toList();
            return new BeamsProcess(
                    arguments.get(0), Cli.words(launcher(container, environment), arguments), environment);
        }

        private List<String> argumentsOf(JsonNode container) {
            return container
                    .path("args")
                    .valueStream()
                    .map(word -> withHostPaths(word.asText(), container))
                    .toList();
        }

        private Map<String, String> environmentOf(JsonNode container) {
            Map<String, String> environment = new HashMap<>();
            for (JsonNode variable : container.path("env")) {
                JsonNode secret = variable.at("/valueFrom/secretKeyRef");
                environment.put(
                        variable.path("name").asText(),
                        secret.isMissingNode()
                                ? withHostPaths(variable.path("value").asText(), container)
                                : namespace.secret(
                                        secret.path("name").asText(),
                                        secret.path("key").asText()));
            }
            if (IMAGE.isEmpty()) {
                environment.merge(
                        "JAVA_OPTS",
                        BeamsProcess.QUICK_START + " -Djava.io.tmpdir=" + volumes.getOrDefault("tmp", root),
                        (own, ours) -> own + " " + ours);
            }
            return environment;
        }

        private List<String> launcher(JsonNode container, Map<String, String> environment) {
            String user = spec.at("/securityContext/runAsUser").asText();
            if (IMAGE.isEmpty()) {
                String dropRoot = "setpriv --reuid=%s --regid=%<s --clear-groups --no-new-privs".formatted(user);
                String tag = container.path("image").asText().replaceFirst(".*:", "");
                return Cli.words(
                        new UnixSystem().getUid() == 0 ? dropRoot : "",
                        launchers.getOrDefault(tag, BeamsProcess.LAUNCHER));
            }
            String name = Needs.output("buildah from --pull-never", IMAGE).strip();
            usersOfContainers.put(name, user);
            List<String> command = Cli.words("buildah run --cap-drop=all --user=%s:%<s".formatted(user));
            environment.forEach((variable, value) -> command.add("--env=" + variable + "=" + value));
            for (JsonNode mount : container.path("volumeMounts")) {
                command.add("--volume=%s:%s:%s"
                        .formatted(
                                volumes.get(mount.path("name").asText()),
                                mount.path("mountPath").asText(),
                                mount.path("readOnly").asBoolean() ? "ro" : "rw"));
            }
            command.addAll(List.of(name, "--"));
            Json.parse(Needs.output("buildah inspect", name))
                    .at("/OCIv1/config/Entrypoint")
                    .forEach(word -> command.add(word.asText()));
            return command;
        }

        private String withHostPaths(String text, JsonNode container) {
            Map<String, Path> mounts = new HashMap<>();
            container
                    .path("volumeMounts")
                    .forEach(mount -> mounts.put(
                            mount.path("mountPath").asText(),
                            volumes.get(mount.path("name").asText())));
            return !IMAGE.isEmpty() || mounts.isEmpty()
                    ? text
                    : Pattern.compile(String.join("|", mounts.keySet()))
                            .matcher(text)
                            .replaceAll(mount -> mounts.get(mount.group()).toString());
        }
    }
}
