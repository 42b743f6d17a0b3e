package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.awaitility.core.ConditionFactory;

/** A real etcd, API server and controller manager, as processes on loopback, with a node that has no kubelet of its own. */
final class ControlPlane implements AutoCloseable {
    static final String NODE = "node";

    private static final String TOKEN = UUID.randomUUID().toString();

    /** Not those that watch nodes, which would evict the pods of one that never reports. */
    private static final String CONTROLLERS =
            "deployment,replicaset,job,garbagecollector,serviceaccount,endpointslice,disruption";

    private final Path folder;
    private final Path kubeconfig;
    private final String url;
    private final Deque<BeamsProcess> processes = new ArrayDeque<>();
    private final HttpClient http;

    ControlPlane(Path folder) throws Exception {
        Needs.require(
                Needs.succeeds("kube-apiserver", "--version")
                        && Needs.succeeds("etcd", "--version")
                        && Needs.succeeds("helm", "version"),
                "kube-apiserver, kube-controller-manager, etcd and helm");
        this.folder = folder;
        String etcd = "http://127.0.0.1:" + BeamsProcess.freePort();
        String peer = "http://127.0.0.1:" + BeamsProcess.freePort();
        start(
                "etcd --data-dir",
                folder.resolve("etcd"),
                "--listen-client-urls",
                etcd,
                "--advertise-client-urls",
                etcd,
                "--listen-peer-urls",
                peer,
                "--initial-advertise-peer-urls",
                peer,
                "--initial-cluster default=" + peer);

        int port = BeamsProcess.freePort();
        url = "https://127.0.0.1:" + port;
        Path key = Files.writeString(folder.resolve("accounts.key"), newKey());
        Path certificate = folder.resolve("apiserver.crt");
        start(
                "kube-apiserver --bind-address=127.0.0.1 --advertise-address=127.0.0.1 --endpoint-reconciler-type=none --secure-port",
                port,
                "--etcd-servers",
                etcd,
                "--cert-dir",
                folder,
                "--service-cluster-ip-range=10.0.0.0/24 --feature-gates=ImageVolume=true",
                "--authorization-mode=RBAC --token-auth-file",
                Files.writeString(folder.resolve("tokens.csv"), TOKEN + ",admin,admin,system:masters"),
                "--service-account-issuer",
                url,
                "--service-account-key-file",
                key,
                "--service-account-signing-key-file",
                key);
        patiently().until(() -> Files.exists(folder.resolve("apiserver.key")));
        http = HttpClient.newBuilder()
                .sslContext(trusting(certificate))
                .version(HttpClient.Version.HTTP_1_1)
                .build();
        patiently().until(() -> send("GET", "/readyz", "").statusCode() == 200);

        kubeconfig = Files.setPosixFilePermissions(
                Files.writeString(folder.resolve("kubeconfig"), """
                apiVersion: v1
                kind: Config
                current-context: test
                contexts: [{name: test, context: {cluster: test, user: admin}}]
                clusters: [{name: test, cluster: {server: "%s", certificate-authority: "%s"}}]
                users: [{name: admin, user: {token: "%s"}}]
                """.formatted(url, certificate, TOKEN)),
                PosixFilePermissions.fromString("rw-------"));
        start(
                "kube-controller-manager --leader-elect=false --secure-port=0 --kube-api-qps=200 --controllers",
                CONTROLLERS,
                "--kubeconfig",
                kubeconfig);
        create("/api/v1/nodes", "{'metadata':{'name':'%s'}}".formatted(NODE));
    }

    /** It enforces the restricted pod standard. */
    void createNamespace(String name) {
        create(
                "/api/v1/namespaces",
                "{'metadata':{'name':'%s','labels':{'pod-security.kubernetes.io/enforce':'restricted','pod-security.kubernetes.io/warn':'restricted'}}}"
                        .formatted(name));
        patiently()
                .until(() -> send("GET", "/api/v1/namespaces/" + name + "/serviceaccounts/default", "")
                                .statusCode()
                        == 200);
    }

    /** Stands in for an operator's definition, and takes any fields. */
    void define(String group, String kind) {
        String plural = kind.toLowerCase(Locale.ROOT) + "s";
        create("/apis/apiextensions.k8s.io/v1/customresourcedefinitions", """
                {'metadata': {'name': '%1$s.%2$s'}, 'spec': {'group': '%2$s', 'scope': 'Namespaced', 'names': {'plural': '%1$s', 'kind': '%3$s'},
                 'versions': [{'name': 'v1', 'served': true, 'storage': true,
                               'schema': {'openAPIV3Schema': {'type': 'object', 'x-kubernetes-preserve-unknown-fields': true}}}]}}
                """.formatted(plural, group, kind));
    }

    /** It has ended when this returns. */
    BeamsProcess helm(String namespace, Object... arguments) throws IOException, InterruptedException {
        BeamsProcess helm = new BeamsProcess(
                "helm",
                Cli.words("helm --namespace", namespace, Cli.words(arguments)),
                Map.of("KUBECONFIG", kubeconfig.toString(), "HOME", folder.toString()));
        helm.awaitExit();
        return helm;
    }

    JsonNode get(String path) {
        return Json.parse(succeeded(send("GET", path, "")));
    }

    List<JsonNode> list(String path) {
        return get(path).path("items").valueStream().toList();
    }

    void create(String path, String body) {
        succeeded(send("POST", path, body));
    }

    /** Single quotes in the body stand for double ones. */
    HttpResponse<String> send(String method, String path, String body) {
        return http.sendAsync(
                        HttpRequest.newBuilder(URI.create(url + path))
                                .header("Authorization", "Bearer " + TOKEN)
                                .header(
                                        "Content-Type",
                                        method.equals("PATCH") ? "application/merge-patch+json" : "application/json")
                                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .join();
    }

    @Override
    public void close() {
        processes.forEach(BeamsProcess::close);
    }

    private void start(Object... command) throws IOException {
        processes.push(new BeamsProcess(Cli.words(command).get(0), Cli.words(command), Map.of()));
    }

    private ConditionFactory patiently() {
        return await().atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(200))
                .ignoreExceptionsInstanceOf(CompletionException.class)
                .failFast(() -> processes.forEach(each ->
                        assertThat(each.process().isAlive()).as(each::log).isTrue()));
    }

    private static String succeeded(HttpResponse<String> response) {
        assertThat(response.statusCode()).as(response.body()).isBetween(200, 299);
        return response.body();
    }

    private static String newKey() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        return "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
                .formatted(Base64.getMimeEncoder()
                        .encodeToString(generator.generateKeyPair().getPrivate().getEncoded()));
    }

    private static SSLContext trusting(Path certificates) throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (Certificate each : CertificateFactory.getInstance("X.509")
                .generateCertificates(new ByteArrayInputStream(Files.readAllBytes(certificates)))) {
            store.setCertificateEntry("certificate" + store.size(), each);
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }
}
