package io.beamsstream.stream;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.beamsstream.cli.Cli;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.Tracers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each role logs in as a user of its own, who has the rights that the table in {@code docs/service.md} lists and no others. */
class AclIT {
    private static final List<String> ROLES = List.of("infer", "adapt", "assemble");
    private static final Set<Request> ALLOWED = ConcurrentHashMap.newKeySet();
    private static final Set<Request> DENIED = ConcurrentHashMap.newKeySet();

    /** Enough for the writer to save a snapshot. */
    private static final int OBJECTS = 20_000;

    private record Request(String user, ResourceType type, String name, AclOperation operation) {
        boolean needs(AclBinding right) {
            ResourcePattern pattern = right.pattern();
            return right.entry().principal().equals(user)
                    && right.entry().operation() == operation
                    && pattern.resourceType() == type
                    && (pattern.patternType() == PatternType.PREFIXED
                            ? name.startsWith(pattern.name())
                            : name.equals(pattern.name()));
        }
    }

    /** Kafka's own authorizer, which also notes its decisions. */
    public static final class RecordingAuthorizer extends StandardAuthorizer {
        @Override
        public List<AuthorizationResult> authorize(AuthorizableRequestContext context, List<Action> actions) {
            List<AuthorizationResult> results = super.authorize(context, actions);
            for (int i = 0; i < actions.size(); i++) {
                Action action = actions.get(i);
                Request request = new Request(
                        context.principal().toString(),
                        action.resourcePattern().resourceType(),
                        action.resourcePattern().name(),
                        action.operation());
                if (results.get(i) == AuthorizationResult.ALLOWED) {
                    ALLOWED.add(request);
                } else if (action.logIfDenied()) {
                    // The rest only filter an answer, such as a list of topics.
                    DENIED.add(request);
                }
            }
            return results;
        }
    }

    @TempDir
    Path folder;

    @Test
    void theListedRightsAreEnoughAndEachIsUsed() throws Exception {
        List<AclBinding> rights = documentedRights();
        String servers = "127.0.0.1:" + BeamsProcess.freePort();
        try (EmbeddedBroker broker = new EmbeddedBroker(0, folder.resolve("data"), brokerSettings(servers));
                Deployment kafka = new Deployment("beams", broker.bootstrapServers());
                RunningService infer = serve("infer", servers)) {
            infer.process.awaitLog("TopicAuthorizationException");
            grant(kafka, rights, right -> right.pattern().resourceType() == ResourceType.TOPIC);
            infer.process.awaitLog("Not authorized to access group: beams.infer");
            grant(kafka, rights, right -> right.pattern().resourceType() != ResourceType.TOPIC);
            infer.awaitRole("writer");

            DENIED.clear();

            kafka.createTopic("alerts", 1, Map.of());
            try (RunningService adapt = serve("adapt", servers);
                    RunningService assemble = serve("assemble", servers);
                    Tracers tracers = tracersOnceTheTopicExists(kafka)) {
                kafka.sendAll(Cli.mockSurvey("--count " + OBJECTS));
                infer.process.awaitLog("Saved a snapshot");
                kafka.send("observations", null, "{'id': 'waits', 'ra': 1, 'dec': 2}");
                infer.awaitStatus("/api/objects/-/waits", 200);
                tracers.awaitNextAt(infer);
                kafka.admin.fenceProducers(List.of("beams.infer")).all().get();
                infer.process.awaitLog("Read a snapshot");
                tracers.stop();
                assertThat(number(tracers.assertAccountedFor(infer), "/n")).isGreaterThan(OBJECTS * 0.9);
                kafka.send("light-curves", "S/drawn", "{'id': 'drawn'}");
                kafka.send(
                        null,
                        "{'id': 'drawn', 'survey': 'S', 'z': 0.1, 'pIa': 1, 'salt': {'x0': 3e-4, 'x0Err': 1e-5, 'x1': 0, 'x1Err': 0.1, 'c': 0, 'cErr': 0.03}}");
                await().atMost(BeamsProcess.PATIENCE)
                        .until(() ->
                                infer.json("/api/objects/S/drawn/light-curve").has("id"));

                await().atMost(BeamsProcess.PATIENCE)
                        .untilAsserted(() -> assertThat(rights)
                                // Only the first role to start finds a shared topic missing.
                                .filteredOn(right -> right.entry().operation() != AclOperation.CREATE)
                                .filteredOn(right -> ALLOWED.stream().noneMatch(request -> request.needs(right)))
                                .as("rights that were never used")
                                .isEmpty());
                for (RunningService service : List.of(adapt, assemble, infer)) {
                    service.awaitReady().process.stop();
                }
            }
            assertThat(DENIED).isEmpty();
        }
    }

    private RunningService serve(String role, String servers) throws IOException {
        Path profile = Files.writeString(folder.resolve(role + ".yaml"), Tracers.WHOLE_PROFILE);
        return new RunningService(
                Map.of(
                        "JAVA_OPTS", BeamsProcess.QUICK_START,
                        "BEAMS_KAFKA_SECURITY_PROTOCOL", "SASL_PLAINTEXT",
                        "BEAMS_KAFKA_SASL_MECHANISM", "PLAIN",
                        "BEAMS_KAFKA_SASL_USERNAME", role,
                        "BEAMS_KAFKA_SASL_PASSWORD", "password"),
                "serve --roles " + role + " --bootstrap-servers " + servers,
                "--cosmology flat-lcdm --contaminant linear --particles 128 --refit-delay 0.1 --observation-partitions 1",
                AnyModel.options(),
                List.of("--source=own --topics beams.alerts --profile " + profile));
    }

    private static Tracers tracersOnceTheTopicExists(Deployment kafka) {
        await().atMost(BeamsProcess.PATIENCE)
                .until(() -> kafka.admin.listTopics().names().get().contains(kafka.topic("observations")));
        return new Tracers(kafka, "S");
    }

    private static void grant(Deployment kafka, List<AclBinding> rights, Predicate<AclBinding> which) throws Exception {
        kafka.admin.createAcls(rights.stream().filter(which).toList()).all().get();
    }

    /** The test itself comes in by the broker's plain listener, as the anonymous user. */
    private static Map<String, String> brokerSettings(String servers) {
        return Map.of(
                "listeners",
                "LOGIN://" + servers,
                "advertised.listeners",
                "LOGIN://" + servers,
                "listener.security.protocol.map",
                "LOGIN:SASL_PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.login.plain.sasl.jaas.config",
                ROLES.stream()
                        .map(role -> " user_" + role + "=password")
                        .collect(Collectors.joining(
                                "", "org.apache.kafka.common.security.plain.PlainLoginModule required", ";")),
                "authorizer.class.name",
                RecordingAuthorizer.class.getName(),
                "auto.create.topics.enable",
                "false",
                "super.users",
                "User:ANONYMOUS");
    }

    private static List<AclBinding> documentedRights() throws IOException {
        String table = Files.readString(Path.of("docs/service.md"))
                .replaceFirst("(?s).*\\| Role \\| Resource \\| Names \\| Operations \\|\n.*?\n(.*?)\n\n.*", "$1")
                .replace("`", "")
                .replace("TOPICS", "beams.alerts")
                .replace("NAME", "own");
        List<AclBinding> rights = new ArrayList<>();
        for (String row : table.lines().toList()) {
            String[] cells = row.split(" ?\\| ?", -1);
            for (String role : cells[1].equals("All") ? ROLES : List.of(cells[1])) {
                for (String name : cells[3].split(", ", -1)) {
                    ResourcePattern pattern = new ResourcePattern(
                            ResourceType.fromString(constant(cells[2])),
                            name.replace("*", ""),
                            name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
                    for (String operation : cells[4].split(", ", -1)) {
                        rights.add(new AclBinding(
                                pattern,
                                new AccessControlEntry(
                                        "User:" + role,
                                        "*",
                                        AclOperation.fromString(constant(operation)),
                                        AclPermissionType.ALLOW)));
                    }
                }
            }
        }
        return rights;
    }

    /** The docs spell Kafka's constants as its tools do: DescribeConfigs for DESCRIBE_CONFIGS. */
    private static String constant(String word) {
        return word.replaceAll("(?<=[a-z])(?=[A-Z])", "_");
    }
}
