package io.beamsstream.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.beamsstream.testing.Json;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import io.strimzi.api.kafka.model.topic.KafkaTopicSpec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartTest {
    private static final List<Class<?>> KINDS = List.of(
            ConfigMap.class,
            HorizontalPodAutoscaler.class,
            Service.class,
            ServiceAccount.class,
            Deployment.class,
            Ingress.class,
            NetworkPolicy.class,
            PodDisruptionBudget.class,
            PrometheusRule.class,
            ServiceMonitor.class);

    /** The models collect unknown fields in an any-setter, which would let a misspelt one pass. */
    private static final ObjectMapper STRICT = JsonMapper.builder()
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .annotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return null;
                }
            })
            .build();

    @Test
    void aBiasCorrectionReachesThePodsWhole(@TempDir Path folder) throws Exception {
        String correction = Files.readString(Path.of("src/test/resources/biascor-1.json"));
        Path values = folder.resolve("corrected.yaml");
        Chart.YAML.writeValue(
                values.toFile(),
                ((ObjectNode) Chart.YAML.readTree(Chart.values("default").toFile())).put("biascor", correction));

        JsonNode files = Chart.render(folder.resolve("corrected").toString(), Map.of())
                .all("ConfigMap")
                .get(0)
                .path("data");

        assertThat(files.path("biascor.json").asText()).isEqualTo(correction);
        assertThat(files.path("beams.properties").asText()).contains("beams.biascor=/etc/beams/biascor.json");
    }

    @ParameterizedTest
    @CsvSource({"default, 4", "survey, 8", "everything, 29", "fetching, 10"})
    void itLintsAndEveryManifestParsesStrictly(String values, int manifests, @TempDir Path copy) throws Exception {
        try (Stream<Path> files = Files.walk(Chart.FOLDER)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, copy.resolve(Chart.FOLDER.relativize(file).toString()));
            }
        }
        // The binding's lint takes no values, so they are merged into a copy.
        Path defaults = copy.resolve("values.yaml");
        Chart.YAML.writeValue(
                defaults.toFile(),
                Chart.YAML
                        .readerForUpdating(Chart.YAML.readTree(defaults.toFile()))
                        .readValue(Chart.values(values).toFile()));
        LintResult lint = new Helm(copy).lint().strict().call();
        Chart chart = Chart.render(values, Map.of());

        assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
        assertThat(chart.manifests()).hasSize(manifests).allSatisfy(ChartTest::parse);
        assertThat(chart.all("Deployment")).allSatisfy(deployment -> {
            JsonNode pod = deployment.at("/spec/template/spec");
            assertThat(pod.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
            assertThat(pod.at("/containers/0/securityContext/readOnlyRootFilesystem")
                            .asBoolean())
                    .isTrue();
            assertThat(pod.at("/containers/0/volumeMounts").valueStream().map(mount -> mount.path("name")))
                    .containsExactlyElementsOf(pod.path("volumes")
                            .valueStream()
                            .map(volume -> volume.path("name"))
                            .toList());
            assertThat(deployment.at("/spec/template/metadata/labels").properties())
                    .containsAll(deployment.at("/spec/selector/matchLabels").properties());
        });
    }

    @Test
    void aListIsWrittenAsItsOptionReadsIt() throws Exception {
        assertThat(Chart.render("fetching", Map.of())
                        .get("ConfigMap", "live-beams")
                        .at("/data/beams.properties")
                        .asText()
                        .lines())
                .contains("beams.prefer-classifiers=best,next", "beams.cosmology=flat-wCDM");
    }

    @Test
    void theStrictParserRefusesAMisspeltField() throws Exception {
        JsonNode deployment = Chart.render("default", Map.of()).get("Deployment", "live-beams-infer");
        ((ObjectNode) deployment.at("/spec/template/spec/containers/0")).put("livenesProbe", 1);

        assertThatThrownBy(() -> parse(deployment)).hasMessageContaining("livenesProbe");
    }

    @Test
    void valuesReachTheirManifests() throws Exception {
        Chart chart = Chart.render("everything", Map.of());
        String job = "job=\"live-beams\",namespace=\"science\"";

        assertThat(chart.all("Deployment"))
                .map(deployment -> deployment.at("/spec/replicas").asInt())
                .containsExactly(2, 3, 2);
        assertThat(chart.get("ConfigMap", "live-beams")
                        .at("/data/beams.properties")
                        .asText()
                        .lines())
                .contains(
                        "beams.source=fink --topics fink_.* --profile fink-rubin --bootstrap-servers fink.example.org:9093"
                                + " --group ours --registry https://registry.example.org --schemas /mnt/schemas",
                        "beams.source.fink.kafka.security.protocol=SASL_PLAINTEXT")
                .noneMatch(line -> line.contains("password"));
        assertThat(chart.get("Deployment", "live-beams-adapt").toString())
                .contains("BEAMS_SOURCE_FINK_KAFKA_SASL_PASSWORD")
                .doesNotContain("BLINDING");
        assertThat(chart.get("Deployment", "live-beams-infer").toString())
                .contains("BEAMS_KAFKA_SASL_PASSWORD")
                .contains(
                        "{\"name\":\"BEAMS_BLINDING_KEY\",\"valueFrom\":{\"secretKeyRef\":{\"name\":\"beams\",\"key\":\"blinding\"}}}")
                .doesNotContain("FINK");
        assertThat(chart.get("ServiceAccount", "live-beams").at("/metadata/annotations"))
                .hasToString("{\"eks.amazonaws.com/role-arn\":\"a-role\"}");
        assertThat(chart.all("Deployment"))
                .allSatisfy(deployment -> assertThat(deployment.toString())
                        .contains(
                                "\"serviceAccountName\":\"live-beams\"",
                                "{\"name\":\"BEAMS_PLUGINS\",\"value\":\"/mnt/plugins\"}",
                                "\"mountPath\":\"/mnt/plugins\""));
        assertThat(chart.get("KafkaTopic", "live-beams-detections").at("/spec/config"))
                .hasToString("{\"retention.bytes\":\"-1\",\"retention.ms\":\"-1\"}");
        assertThat(chart.get("KafkaTopic", "live-beams-detections")
                        .at("/spec/partitions")
                        .asInt())
                .isEqualTo(4);
        assertThat(chart.get("PrometheusRule", "live-beams").findValuesAsText("expr"))
                .isNotEmpty()
                .allMatch(rule -> rule.contains(job));
        assertThat(Json.parse(chart.get("ConfigMap", "live-beams-grafana")
                                .at("/data/science-live-beams.json")
                                .asText())
                        .findValuesAsText("expr"))
                .isNotEmpty()
                .allMatch(query -> query.contains(job));
    }

    @ParameterizedTest
    @CsvSource({
        "infer.standbye, true, standbye",
        "config.cosmology, flat-wcdmm, flat-w0wa",
        "config.cosmolgy, lcdm, cosmolgy",
        "config.particles, many, particles",
        "config.cmb, perhaps, cmb",
        "data.sets[0], salt4, salt3",
        "adapt.replicas, many, replicas",
        "sources.fink.profile, rubin, topics",
        "token.name, beams, key",
        "config.token, secret, name a Secret",
        "config.blinding-key, secret, name a Secret under blindingKey",
        "ingress.enabled, true, ingress.host",
        "strimzi.enabled, true, strimzi.cluster"
    })
    void aMistakeInTheValuesIsNamed(String key, String value, String complaint) {
        assertThatThrownBy(() -> Chart.render("default", Map.of(key, value))).hasMessageContaining(complaint);
    }

    private static Object parse(JsonNode manifest) throws Exception {
        String kind = manifest.path("kind").asText();
        if (kind.equals("KafkaTopic")) {
            STRICT.treeToValue(manifest.path("metadata"), ObjectMeta.class);
            return STRICT.treeToValue(manifest.path("spec"), KafkaTopicSpec.class);
        }
        Class<?> model = KINDS.stream()
                .filter(each -> each.getSimpleName().equals(kind))
                .findFirst()
                .orElseThrow();
        assertThat(manifest.path("apiVersion").asText()).isEqualTo(HasMetadata.getApiVersion(model));
        return STRICT.treeToValue(manifest, model);
    }
}
