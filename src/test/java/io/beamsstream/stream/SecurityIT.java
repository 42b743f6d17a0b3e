package io.beamsstream.stream;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.RunningService;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.security.authenticator.SaslClientCallbackHandler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An embedded broker with a listener that wants TLS and a login. */
class SecurityIT {
    private static final String SECRET = "s3cr\"et ${x} 9f2c";
    private static final String STORE_SECRET = "store-9f2c";
    private static final String TELLTALE = "9f2c";
    private static final String QUICK = "--cosmology flat-lcdm --particles 128";

    /** The distribution does not have it, and it needs a class that the distribution has. */
    public static final class PlugIn extends SaslClientCallbackHandler {}

    @TempDir
    static Path folder;

    private static EmbeddedBroker broker;
    private static String servers;
    private static Path store;
    private static Path table;

    @BeforeAll
    static void startBroker() throws Exception {
        store = folder.resolve("broker.p12");
        Process keytool = new ProcessBuilder(Cli.words(
                        Path.of(System.getProperty("java.home"), "bin", "keytool"),
                        "-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1 -storepass " + STORE_SECRET
                                + " -keystore",
                        store))
                .start();
        assertThat(keytool.waitFor()).isZero();
        servers = "127.0.0.1:" + BeamsProcess.freePort();
        String modules = "org.apache.kafka.common.security.";
        broker = new EmbeddedBroker(
                0,
                folder.resolve("data"),
                Map.of(
                        "listeners",
                        "SECURE://" + servers,
                        "advertised.listeners",
                        "SECURE://" + servers,
                        "listener.security.protocol.map",
                        "SECURE:SASL_SSL",
                        "sasl.enabled.mechanisms",
                        "PLAIN,SCRAM-SHA-512",
                        "listener.name.secure.plain.sasl.jaas.config",
                        modules + "plain.PlainLoginModule required user_beams=\"" + SECRET.replace("\"", "\\\"")
                                + "\";",
                        "listener.name.secure.scram-sha-512.sasl.jaas.config",
                        modules + "scram.ScramLoginModule required;",
                        "ssl.keystore.location",
                        store.toString(),
                        "ssl.keystore.password",
                        STORE_SECRET));
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(
                            "beams", new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096), SECRET)))
                    .all()
                    .get();
        }
        table = Files.writeString(
                folder.resolve("mock.csv"), Cli.run("simulate --count 30").out());
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void scramOverTlsFromTheEnvironment() throws Exception {
        assertWorks(environment(SECRET), List.of("--topic-prefix", "scram"));
    }

    @Test
    void plainOverTlsFromAFileAndThroughAPlugIn() throws Exception {
        Path plugins = Files.createDirectory(folder.resolve("plug ins"));
        String entry = PlugIn.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(plugins.resolve("login.jar")));
                InputStream compiled = PlugIn.class.getResourceAsStream("/" + entry)) {
            jar.putNextEntry(new JarEntry(entry));
            compiled.transferTo(jar);
        }
        Path file = Files.write(
                folder.resolve("beams.properties"),
                List.of(
                        "beams.topic-prefix=plain",
                        "beams.cosmology=flat-wcdm",
                        "beams.kafka.security.protocol=SASL_SSL",
                        "beams.kafka.sasl.mechanism=PLAIN",
                        "beams.kafka.sasl.client.callback.handler.class=" + PlugIn.class.getName(),
                        "beams.kafka.sasl.username=beams",
                        "beams.kafka.sasl.password=" + SECRET,
                        "beams.kafka.ssl.truststore.location=" + store,
                        "beams.kafka.ssl.truststore.password=" + STORE_SECRET));

        assertWorks(Map.of("BEAMS_PLUGINS", plugins.toString()), List.of("--config", file));
    }

    @Test
    void aWrongPasswordIsReportedWithoutBeingShown() throws Exception {
        Map<String, String> wrong = environment("wrong-" + TELLTALE);
        try (RunningService service = new RunningService(wrong, "serve --bootstrap-servers", servers, QUICK);
                BeamsProcess replay = new BeamsProcess(wrong, "replay --bootstrap-servers", servers, table)) {
            service.process.awaitLog("Authentication failed");
            service.awaitStatus("/q/health/ready", 503);

            assertThat(replay.awaitExit()).isEqualTo(1);
            assertThat(replay.log()).contains("Authentication failed").doesNotContain(TELLTALE);
            assertKeepsSecrets(service);
        }
    }

    @Test
    void aMalformedJaasEntryIsNotQuotedBack() throws Exception {
        Map<String, String> environment = Map.of(
                "BEAMS_KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "BEAMS_KAFKA_SASL_JAAS_CONFIG",
                "Module required password=a x" + TELLTALE + ";");
        try (BeamsProcess service = new BeamsProcess(environment, "serve --port 0 --bootstrap-servers", servers)) {
            assertThat(service.awaitExit()).isEqualTo(2);
            assertThat(service.log()).contains("not a valid JAAS entry").doesNotContain(TELLTALE);
        }
    }

    private static void assertWorks(Map<String, String> environment, List<Object> options) throws Exception {
        try (RunningService service =
                        new RunningService(environment, "serve --bootstrap-servers", servers, QUICK, options);
                BeamsProcess replay =
                        new BeamsProcess(environment, "replay --bootstrap-servers", servers, table, options)) {
            assertThat(replay.requireSuccess().log()).doesNotContain(TELLTALE);
            assertThat(number(service.awaitMessages(30), "/n")).isEqualTo(30);
            assertThat(service.json("/api/estimate").path("cosmology").asText())
                    .as("a flag beats the file")
                    .isEqualTo("flat-lcdm");
            assertKeepsSecrets(service);
        }
    }

    private static void assertKeepsSecrets(RunningService service) throws Exception {
        for (String path : List.of("/q/health", "/q/metrics", "/api/estimate", "/q/dev-ui", "/q/info")) {
            assertThat(service.get(path).body()).doesNotContain(TELLTALE);
        }
        assertThat(service.process.log()).doesNotContain(TELLTALE);
    }

    private static Map<String, String> environment(String password) {
        return Map.of(
                "BEAMS_KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "BEAMS_KAFKA_SASL_MECHANISM",
                "SCRAM-SHA-512",
                "BEAMS_KAFKA_SASL_USERNAME",
                "beams",
                "BEAMS_KAFKA_SASL_PASSWORD",
                password,
                "BEAMS_KAFKA_SSL_TRUSTSTORE_LOCATION",
                store.toString(),
                "BEAMS_KAFKA_SSL_TRUSTSTORE_PASSWORD",
                STORE_SECRET);
    }
}
