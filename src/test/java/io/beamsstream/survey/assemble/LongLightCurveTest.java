package io.beamsstream.survey.assemble;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.RealCurves;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongLightCurveTest {
    private final RealCurves.Curve curve = AnyModel.nearbyCurves().get(0);

    @AutoClose
    private Assembly assembly;

    @BeforeEach
    void start(@TempDir Path folder) {
        assembly = Assembly.inMemory(folder);
    }

    @Test
    void singleEpochsDoNotRewriteALargeObjectAndNoneIsLost() throws Exception {
        KeyValueStore<String, byte[]> objects = assembly.driver.getKeyValueStore("objects");
        Set<Integer> sizes = new HashSet<>();

        for (int i = 0; i < 3000; i++) {
            assembly.send(Assembly.photometry("long", List.of(new Epoch(50_000 + i, "g", i, 1, 25))));
            sizes.add(objects.get("/long").length);
        }
        assembly.settle();

        assertThat(Collections.max(sizes)).isLessThan(18_000);
        assertThat(StoredObject.decode(objects.get("/long")).observed().epochs())
                .hasSize(3000);
        assertThat(assembly.driver.getKeyValueStore("journal").approximateNumEntries())
                .isZero();
    }

    @Test
    void anExposureThatIsDatedInUtcAndInTaiCountsOnce() {
        List<Epoch> inUtc = curve.epochs().stream()
                .map(epoch ->
                        new Epoch(epoch.mjd() - 37.0 / 86_400, epoch.band(), epoch.flux(), epoch.fluxErr(), epoch.zp()))
                .toList();

        assertThat(publish()).hasSize(1);
        assertThat(assembly.send(Assembly.photometry("sn", inUtc)).settle()).isEmpty();
    }

    @Test
    void aFitThatChangesOnlyInItsProbabilityIsRevised() {
        JsonNode first = publish().get(0);
        Epoch near = curve.epochs().get(curve.epochs().size() / 2);

        List<JsonNode> sent = assembly.send(Assembly.photometry(
                        "sn",
                        List.of(new Epoch(
                                near.mjd() + 0.1,
                                near.band(),
                                near.flux() + 2000 * near.fluxErr(),
                                1000 * near.fluxErr(),
                                near.zp()))))
                .settle();

        assertThat(sent).singleElement().satisfies(revised -> {
            assertThat(number(revised, "/salt/c"))
                    .isCloseTo(number(first, "/salt/c"), within(0.02 * number(first, "/salt/cErr")));
            assertThat(number(revised, "/FITPROB")).isLessThan(number(first, "/FITPROB"));
        });
    }

    private List<JsonNode> publish() {
        return assembly.send(
                        "{'id': 'sn', 'mwebv': 0.01, 'pIa': 1, 'z': "
                                + curve.object().number("z") + "}",
                        Assembly.photometry("sn", curve.epochs()))
                .settle();
    }
}
