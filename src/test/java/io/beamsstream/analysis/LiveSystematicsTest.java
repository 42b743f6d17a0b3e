package io.beamsstream.analysis;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LiveSystematicsTest {
    private static final String OPTIONS = "--cosmology flat-lcdm --contaminant none --total-errors --systematic zp-*";

    @Test
    void aPatternFollowsTheNamesInTheCatalogueAndACheckpointResumesThem() {
        List<Detection> plain = Detections.simulate("--count 900").stream()
                .filter(each -> each.measurement().valueOf("trueIa") == 1)
                .toList();
        List<Detection> shifted = plain.stream()
                .map(each -> withShift(
                        withShift(each, "zp-g", 0.1 * each.measurement().z()), "unnamed", 1))
                .toList();
        Detection stray = withShift(Detections.parse("{'id':'stray','z':0.3,'mu':41,'muErr':0.2}"), "zp-r", 0.01);
        Engine engine = Engine.of(OPTIONS).stream(plain, 300);
        assertThat(engine.estimate().at("/health/warnings").toString()).contains("'zp-*'");

        engine.stream(shifted, 100).stream(List.of(stray), 1);
        assertThat(engine.estimate().path("parameters").fieldNames())
                .toIterable()
                .containsExactly("omega_m", "h0", "shift.zp-g", "shift.zp-r");
        assertThat(engine.rebuilds).contains("the settings changed: was [], is [shift.zp-r~gaussian(0.0,1.0)]");

        engine.stream(List.of(Detection.retraction(stray.object())), 1);
        JsonNode live = engine.estimate();
        assertAgrees(live, Engine.of(OPTIONS).fit(shifted).estimate());
        assertThat(live.path("parameters").has("shift.zp-r")).isFalse();
        assertThat(number(live, "/health/systematics/zp-g")).isEqualTo(plain.size());

        Map<String, Checkpoint> saved = engine.inference.allCheckpoints();
        assertThat(new Engine(Cli.analyses(OPTIONS), Engine.sampler(2048, 1), engine.catalog, saved).rebuilds)
                .isEmpty();
        Report onStandby =
                Report.stored((ObjectNode) live, engine.contaminants(), Cli.analyses(OPTIONS), saved.get("main"));
        assertThat(onStandby.chain().get("paramnames")).contains("shift_zp_g");
    }

    private static Detection withShift(Detection detection, String name, double mu) {
        return Detections.edit(
                detection,
                json -> json.withObjectProperty("shifts").putObject(name).put("mu", mu));
    }
}
