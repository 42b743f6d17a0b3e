package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MergedObservationsTest {
    @Property(seed = "1", tries = 200)
    void neitherOrderNorRepeatsMatter(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        List<Observation> observations = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            // Few distinct values, so that ties are common.
            observations.add(read(
                    "{'id': 'a', 'mjd': %d, 'pIa': 0.%d, 'z': 0.%d, 'zErr': 0.0%d, 'zKind': '%s', 'photometry': [%s]}"
                            .formatted(
                                    random.nextInt(3),
                                    random.nextInt(9),
                                    1 + random.nextInt(3),
                                    random.nextInt(3),
                                    random.nextBoolean() ? "photometric" : "spectroscopic",
                                    epoch(random.nextInt(4), random.nextInt(3), random.nextBoolean()))));
        }
        List<Observation> again = new ArrayList<>(observations);
        again.addAll(observations.subList(0, 5));
        Collections.shuffle(again, random);

        assertThat(join(again)).isEqualTo(join(observations));
        assertThat(join(again).exposures()).isEqualTo(join(observations).exposures());
    }

    @Test
    void anExposureCountsOnceAndForcedPhotometryIsPreferred() throws Exception {
        MergedObservations observed = join(List.of(read("{'id': 'a', 'photometry': [%s]}"
                .formatted(String.join(
                        ",",
                        epoch(1, 5, false),
                        epoch(1, 6, true),
                        epoch(2, 7, false),
                        epoch(2, 7.001, false),
                        epoch(3, 1, false),
                        epoch(3, 3, false))))));

        assertThat(observed.exposures()).map(Observation.Flux::flux).containsExactlyInAnyOrder(6.0, 7.0, 1.0, 3.0);
    }

    @Test
    void aRealZtfSeriesBuildsUpWithoutRepeats() throws Exception {
        AlertDecoder decoder = new AlertDecoder("ztf", null, null);
        List<Observation> alerts = new ArrayList<>();
        try (Stream<Path> files = Files.list(SharedData.alerts("ztf/ZTF21abiuvdk"))) {
            for (Path file : files.toList()) {
                alerts.addAll(decoder.decode(null, Files.readAllBytes(file)));
            }
        }
        List<Double> dates = alerts.stream()
                .flatMap(alert -> alert.photometry().stream())
                .map(Observation.Flux::mjd)
                .toList();

        assertThat(dates.stream().distinct()).hasSizeLessThan(dates.size() / 3);
        assertThat(join(alerts).exposures())
                .map(Observation.Flux::mjd)
                .containsExactlyInAnyOrderElementsOf(dates.stream().distinct().toList());
    }

    private static String epoch(int day, double flux, boolean forced) {
        return "{'mjd': %d, 'band': 'g', 'flux': %s, 'fluxErr': 1, 'zp': 25, 'forced': %b}"
                .formatted(day, flux, forced);
    }

    private static Observation read(String json) throws InvalidDetectionException {
        return Observation.read(json.replace('\'', '"').getBytes(UTF_8));
    }

    private static MergedObservations join(List<Observation> observations) {
        MergedObservations observed = MergedObservations.EMPTY;
        for (Observation seen : observations) {
            observed = observed.with(seen, 0);
        }
        return observed;
    }
}
