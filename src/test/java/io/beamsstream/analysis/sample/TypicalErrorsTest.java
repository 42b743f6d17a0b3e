package io.beamsstream.analysis.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.FittedObject;
import io.beamsstream.testing.PopulationMock;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypicalErrorsTest {
    @Test
    void aFitTakesTheMeanErrorsOfTheIaNearItsRedshiftUnlessItIsFarWorse() {
        List<TypicalErrors.Fit> fits = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            double error = (i < 30 ? 1 : 2) * (i % 2 == 0 ? 0.3 : 0.4);
            fits.add(new TypicalErrors.Fit(0.1 + i / 100.0, 1, fit(1e-4 / (i + 1), error)));
        }
        fits.set(0, new TypicalErrors.Fit(0.1, 0, fit(1e-4, 0.6)));
        fits.set(1, new TypicalErrors.Fit(0.11, 1, fit(1e-4, 50)));

        TypicalErrors typical = TypicalErrors.of(Map.of("wide", fits, "few", fits.subList(0, 24)));

        double rms = Math.sqrt((0.09 + 0.16) / 2);
        assertThat(typical.appliedTo(fit(2e-5, 0.3), "wide", 0.02))
                .usingRecursiveComparison()
                .withComparatorForType((a, b) -> Math.abs(a - b) <= 1e-6 * Math.abs(b) ? 0 : 1, Double.class)
                .isEqualTo(fit(2e-5, rms));
        assertThat(typical.appliedTo(fit(2e-5, 0.3), "wide", 2).x1Err()).isCloseTo(2 * rms, within(1e-9));
        assertThat(typical.appliedTo(fit(2e-5, 50), "wide", 0.2)).isEqualTo(fit(2e-5, 50));
        assertThat(typical.appliedTo(fit(2e-5, 0.3), "few", 0.2)).isEqualTo(fit(2e-5, 0.3));
    }

    @Test
    void aGrowingSampleTakesNewErrorsWhenItHasDoubled() {
        List<Detection> survey = PopulationMock.draw(900, 1, Map.of());
        Catalog catalog = new Catalog(Set.of());
        survey.subList(0, 400).forEach(catalog::apply);
        Sample<?> sample = sampleOf(catalog);

        assertThat(revisedBy(survey.subList(400, 800), catalog, sample)).isZero();
        assertThat(revisedBy(survey.subList(800, 801), catalog, sample))
                .as("all but the few that keep their own")
                .isBetween(750L, 800L);
        assertThat(revisedBy(survey.subList(801, 900), catalog, sample)).isZero();
    }

    @Test
    void aFitWithAWildErrorInX0SpoilsNoOther() {
        List<TypicalErrors.Fit> fits = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            fits.add(new TypicalErrors.Fit(0.1 + i / 100.0, 1, fit(1e-4, 0.3)));
        }
        SaltFit wild = new SaltFit(1e-4, 1e-2, 0.5, 0.3, 0.02, 0.03, 0, 0, 0);
        fits.add(new TypicalErrors.Fit(0.2, 1, wild));

        TypicalErrors typical = TypicalErrors.of(Map.of("wide", fits));

        assertThat(typical.appliedTo(fit(1e-4, 0.2), "wide", 0.2).x0Err()).isCloseTo(3e-6, within(1e-12));
        assertThat(typical.appliedTo(wild, "wide", 0.2)).isEqualTo(wild);
    }

    @ParameterizedTest
    @ValueSource(ints = {800, 300})
    void revisedErrorsRenewTheMeans(int revised) {
        List<Detection> survey = PopulationMock.draw(800, 1, Map.of());
        Catalog catalog = new Catalog(Set.of());
        survey.forEach(each -> catalog.put(each.with(it -> it.with(widened(it.salt(), 2.5)))));
        Sample<?> live = sampleOf(catalog);

        revisedBy(survey.subList(0, revised), catalog, live);

        Sample<?> fresh = sampleOf(catalog);
        for (int slot = 0; slot < catalog.size(); slot++) {
            assertThat(live.at(slot)).isEqualTo(fresh.at(slot));
        }
    }

    private static Sample<?> sampleOf(Catalog catalog) {
        Sample<?> sample = new Sample<>(
                AnalysisDefinition.of(Cli.analyses(PopulationMock.OPTIONS, "--typical-errors")
                                .get(0))
                        .rules(),
                catalog);
        sample.takeInCatalog();
        return sample;
    }

    private static SaltFit widened(SaltFit fit, double factor) {
        return new SaltFit(
                fit.x0(), factor * fit.x0Err(), fit.x1(), factor * fit.x1Err(), fit.c(), factor * fit.cErr(), 0, 0, 0);
    }

    private static <T extends FittedObject> long revisedBy(
            List<Detection> arrivals, Catalog catalog, Sample<T> sample) {
        BitSet changed = new BitSet();
        arrivals.forEach(detection -> changed.set(catalog.put(detection)));
        List<Sample.Edit<T>> edits = sample.review(changed, false);
        edits.forEach(sample::apply);
        return edits.stream().filter(edit -> edit.before() != null).count();
    }

    private static SaltFit fit(double x0, double error) {
        double variance = error * error;
        return new SaltFit(
                x0,
                0.1 * x0 * error,
                0.5,
                error,
                0.02,
                0.1 * error,
                0.01 * variance,
                -0.02 * x0 * variance,
                -0.005 * x0 * variance);
    }
}
