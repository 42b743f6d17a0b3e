package io.beamsstream.validation;

import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.followup.FollowUpRanking;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.LightCurveSpec;
import io.beamsstream.simulation.LightCurveSurvey;
import io.beamsstream.simulation.SimulatedObject;
import io.beamsstream.simulation.Truth;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RealCurves;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Regenerates the table of follow-up in {@code docs/validation.md}, as {@link ValidationReport} does the rest. */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class FollowUpReport {
    private static final int SURVEYS = Integer.getInteger("seeds", 12);
    private static final int OBJECTS = 1500;
    private static final int BUDGET = 150;
    private static final String MODEL = PopulationMock.OPTIONS + " --cosmology flat-lcdm --default-p 0.85";
    private static final String PARAMETER = "omega_m";

    /** @param fit null if its light curve gives none that passes the quality cuts, so that a spectrum of it is wasted */
    private record Target(SimulatedObject truth, Detection fit) {
        double magnitude() {
            return truth.curve().epochs().stream()
                    .filter(epoch -> epoch.flux() > 0)
                    .mapToDouble(epoch -> epoch.zp() - 2.5 * Math.log10(epoch.flux()))
                    .min()
                    .orElseThrow();
        }
    }

    private enum Programme {
        HOSTS("Redshifts of hosts, of which half have none"),
        TYPES("Types, with a classifier"),
        UNCLASSIFIED("Types, with no classifier");

        final String title;

        Programme(String title) {
            this.title = title;
        }

        /** What the catalogue holds of a target that has no spectrum. */
        Detection before(Target target) {
            return this == HOSTS
                    ? null
                    : this == TYPES ? target.fit : Detections.edit(target.fit, json -> json.remove("pIa"));
        }

        Detection after(Target target) {
            return this == HOSTS
                    ? target.fit
                    : Detections.edit(
                            target.fit, json -> json.put("confirmed", target.truth.trueIa() ? "Ia" : "non-Ia"));
        }
    }

    @Test
    void aBudgetOfSpectra() throws IOException {
        Map<Programme, List<double[]>> reductions = new EnumMap<>(Programme.class);
        for (int seed = 1; seed <= SURVEYS; seed++) {
            List<Target> survey = LightCurveSurvey.draw(
                            new LightCurveSpec(OBJECTS, Truth.standard(), 300, 1000, Departures.NONE),
                            RealCurves.fitter(),
                            RandomSource.XO_SHI_RO_256_PP.create((long) seed + Integer.getInteger("first", 0)))
                    .map(object -> new Target(
                            object,
                            FittedSurvey.fit(object, RealCurves.fitter())
                                    .filter(fit -> fit.measurement().valueOf(FittedSurvey.QUALITY) > 0)
                                    .findFirst()
                                    .orElse(null)))
                    .toList();
            for (Programme programme : Programme.values()) {
                reductions
                        .computeIfAbsent(programme, unused -> new ArrayList<>())
                        .add(spend(programme, survey, new Random(seed)));
            }
        }

        MarkdownTable table = new MarkdownTable("Per cent of the error removed, over " + SURVEYS
                + " surveys | As ranked | At random | On the brightest | Foreseen by the list");
        reductions.forEach((programme, rows) -> table.row(
                "%s | %s",
                programme.title,
                IntStream.range(0, 4)
                        .mapToObj(way -> MidSurveyReport.withError(column(rows, way)))
                        .collect(Collectors.joining(" | "))));
        System.out.println(table);
        Page.put("follow-up", table);
        assertThat(reductions.values())
                .allSatisfy(rows -> assertThat(StatUtils.mean(column(rows, 0)))
                        .isGreaterThan(StatUtils.mean(column(rows, 1)))
                        .isGreaterThan(StatUtils.mean(column(rows, 2))));
    }

    private static double[] column(List<double[]> rows, int index) {
        return rows.stream().mapToDouble(row -> row[index]).toArray();
    }

    private static double[] spend(Programme programme, List<Target> survey, Random random) {
        List<Target> open = new ArrayList<>(survey.stream()
                .filter(target -> target.truth.confirmed() == Confirmation.UNCONFIRMED)
                .filter(target -> programme == Programme.HOSTS ? random.nextBoolean() : target.fit != null)
                .toList());
        Set<String> lacking = idsOf(open.stream());
        Function<Set<String>, Engine> fitWith = observed -> Engine.of(MODEL, Engine.sampler(4096, 1))
                .fit(survey.stream()
                        .filter(target -> target.fit != null)
                        .map(target -> observed.contains(target.truth.id())
                                ? programme.after(target)
                                : lacking.contains(target.truth.id()) ? programme.before(target) : target.fit)
                        .filter(Objects::nonNull)
                        .toList());
        Engine before = fitWith.apply(Set.of());
        Stream<JsonNode> waiting = open.stream()
                .filter(target -> programme == Programme.HOSTS)
                .map(target -> Json.MAPPER
                        .createObjectNode()
                        .put("id", target.truth.id())
                        .put("hostId", "host")
                        .put("peakMag", target.magnitude())
                        .put("pIa", target.truth.pIa()));
        List<JsonNode> ranked = before.reports()
                .get(0)
                .followUp(
                        PARAMETER,
                        new FollowUpRanking.Candidates(before.catalog::stream, waiting, Double.NEGATIVE_INFINITY))
                .path(programme == Programme.HOSTS ? "hosts" : "unconfirmed")
                .valueStream()
                .limit(BUDGET)
                .toList();
        Collections.shuffle(open, random);

        return DoubleStream.concat(
                        Stream.of(
                                        ranked.stream()
                                                .map(target -> target.path("id").asText())
                                                .collect(Collectors.toSet()),
                                        idsOf(open.stream().limit(BUDGET)),
                                        idsOf(open.stream()
                                                .sorted(Comparator.comparingDouble(Target::magnitude))
                                                .limit(BUDGET)))
                                .mapToDouble(observed -> 100
                                        * (1
                                                - sd(fitWith.apply(observed).estimate(), PARAMETER)
                                                        / sd(before.estimate(), PARAMETER))),
                        DoubleStream.of(100
                                * ranked.stream()
                                        .mapToDouble(target -> number(target, "/errorReduction"))
                                        .sum()))
                .toArray();
    }

    private static Set<String> idsOf(Stream<Target> targets) {
        return targets.map(target -> target.truth.id()).collect(Collectors.toSet());
    }
}
