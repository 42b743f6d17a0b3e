package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Exposures;
import io.beamsstream.survey.Observation;
import io.beamsstream.testing.Json;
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
                    "{'id': 'a', 'mjd': %d, 'pIa': 0.%d, 'z': 0.%d, 'zErr': 0.0%d, 'zKind': '%s', 'photometry': [%s, %s], 'badEpochs': [{'mjd': %d, 'band': 'g'}]}"
                            .formatted(
                                    random.nextInt(3),
                                    random.nextInt(9),
                                    1 + random.nextInt(3),
                                    1 + random.nextInt(3),
                                    random.nextBoolean() ? "photometric" : "spectroscopic",
                                    epoch(random.nextInt(4), random.nextInt(3), random.nextBoolean()),
                                    epoch(random.nextInt(4), random.nextInt(3), random.nextBoolean()),
                                    random.nextInt(40))));
        }
        List<Observation> again = new ArrayList<>(observations);
        again.addAll(observations.subList(0, 5));
        Collections.shuffle(again, random);

        assertThat(join(again)).isEqualTo(join(observations));
    }

    @Test
    void aCorrectedFluxReplacesTheOldOneInAnyOrder() throws Exception {
        Observation first = dated(5, 1000, epoch(1, 5, false), epoch(2, 8, false));
        Observation corrected = dated(5, 2000, epoch(1, 6, false));
        Observation lateButOlder = dated(4, 3000, epoch(1, 7, false));

        for (List<Observation> order :
                List.of(List.of(first, corrected, lateButOlder, first), List.of(corrected, lateButOlder, first))) {
            assertThat(join(order).epochs()).map(Observation.Flux::flux).containsExactly(6.0, 8.0);
        }
    }

    @Test
    void twoExposuresOfOneDateOutliveAHistoryThatListsOne() throws Exception {
        assertThat(join(List.of(dated(1, 0, epoch(1, 5, false), epoch(1, 7, false)), dated(2, 0, epoch(1, 7, false))))
                        .epochs())
                .map(Observation.Flux::flux)
                .containsExactly(5.0, 7.0);
    }

    @Test
    void aBadExposureIsLeftOutWhoeverMeasuresItAndWhenever() throws Exception {
        Observation bad = read("{'id': 'a', 'mjd': 2, 'badEpochs': [{'mjd': 1, 'band': 'g'}]}");

        assertThat(join(List.of(
                                dated(1, 0, epoch(1, 5, false), epoch(2, 8, false)),
                                bad,
                                dated(3, 0, epoch(1, 6, true))))
                        .epochs())
                .map(Observation.Flux::flux)
                .containsExactly(8.0);
    }

    @Test
    void aDeepFieldIsThinnedAlikeInAnyOrderAndWithoutBias() throws Exception {
        Random random = new Random(1);
        List<Observation.Flux> all = new ArrayList<>();
        List<Observation> nights = new ArrayList<>();
        JsonNode values = Json.parse("{\"id\": \"a\"}");
        for (int run = 0; run < 20; run++) {
            List<Observation.Flux> epochs = new ArrayList<>();
            for (int i = 0; i < 500; i++) {
                epochs.add(new Observation.Flux(
                        60_000 + i / 5 + random.nextDouble(), "g", random.nextGaussian(), 1, 25, false));
            }
            all.addAll(epochs);
            nights.add(Observation.of(values, epochs));
        }
        MergedObservations inOrder = join(nights);
        Collections.shuffle(nights, random);

        assertThat(join(nights)).isEqualTo(inOrder);
        assertThat(inOrder.photometry().statements()).hasSize(Exposures.MAX);
        assertThat(Observation.of(values, all).photometry()).hasSizeBetween(Exposures.MAX, Exposures.MAX + 10);
        assertThat(inOrder.epochs().stream().map(epoch -> (int) epoch.mjd()).distinct())
                .hasSize(100);
        assertThat(inOrder.epochs().stream()
                        .mapToDouble(Observation.Flux::flux)
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(4 / Math.sqrt(Exposures.MAX)));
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

        assertThat(observed.epochs()).map(Observation.Flux::flux).containsExactlyInAnyOrder(6.0, 7.0, 1.0, 3.0);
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
        assertThat(join(alerts).epochs())
                .map(Observation.Flux::mjd)
                .containsExactlyInAnyOrderElementsOf(dates.stream().distinct().toList());
    }

    private static String epoch(int day, double flux, boolean forced) {
        return "{'mjd': %d, 'band': 'g', 'flux': %s, 'fluxErr': 1, 'zp': 25, 'forced': %b}"
                .formatted(day, flux, forced);
    }

    private static Observation dated(int mjd, long time, String... epochs) throws InvalidDetectionException {
        return read("{'id': 'a', 'mjd': %d, 'time': %d, 'photometry': [%s]}"
                .formatted(mjd, time, String.join(",", epochs)));
    }

    private static Observation read(String json) throws InvalidDetectionException {
        return Observation.read(json.replace('\'', '"').getBytes(UTF_8));
    }

    /** Through the stored form, as in the service. */
    private static MergedObservations join(List<Observation> observations) throws InvalidDetectionException {
        MergedObservations observed = MergedObservations.EMPTY;
        for (Observation seen : observations) {
            byte[] stored = new StoredObject(0, observed.with(seen, 0), null, 0, false).encode();
            observed = StoredObject.decode(stored).observed();
        }
        return observed;
    }
}
