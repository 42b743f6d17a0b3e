package io.beamsstream.validation;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.Report;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quick parts of {@link ValidationReport}. */
class ValidationTest {
    /** A fit pools up to eight refreshes, so one particle that never moved would be there eight times. */
    @Test
    void noFamilyOfParticlesIsStuckInTheTailOfARidge(@TempDir Path folder) throws IOException {
        DesRidge fit = DesRidge.fit(1, folder);

        assertThat(fit.mostCopies()).isLessThanOrEqualTo(16);
        assertThat(fit.errorRatio()).isBetween(0.85, 1.15);
    }

    private static final int PARTICLES = 512;

    /** One mock's ratio scatters by 0.02, so the bounds are for a mean. */
    @Test
    void thePapersMockIsRecoveredWithASeventhOfTheSpectroscopicArea() {
        DescriptiveStatistics ratios = new DescriptiveStatistics();
        for (int seed = 1; seed <= 4; seed++) {
            List<Report> reports = PaperMock.samples(seed, 2048);
            double ratio = new Samples(reports.get(0)).ellipse().area()
                    / new Samples(reports.get(1)).ellipse().area();

            PaperMock.assertRecovers(reports.get(0).estimate(), PaperMock.TRUTH);
            assertThat(1 / number(reports.get(1).estimate(), "/comparison/areaRatio"))
                    .isCloseTo(ratio, within(1e-6));
            ratios.addValue(ratio);
        }
        assertThat(ratios.getMean()).isBetween(PaperMock.LEAST_AREA_RATIO, PaperMock.GREATEST_AREA_RATIO);
    }

    @Test
    void theEvidenceRejectsLinearContaminants() {
        PaperMock.assertRejectsLinear(PaperMock.forms(1, PARTICLES));
    }

    @Test
    void aUselessClassifierIsAbsorbedByA() {
        PaperMock.assertRecovers(
                PaperMock.fit("--fixed-p 0.3", PARTICLES), Map.of("A", 14.0 / 3, "omega_m", 0.3, "omega_lambda", 0.7));
    }

    @Test
    void theCalibrationBinsShowABiasedClassifier() {
        JsonNode bins = PaperMock.fit("--count 10000 --odds-scale 3", PARTICLES).at("/health/calibration");

        assertThat(number(bins, "/4/stated")).isCloseTo(0.45, within(0.01));
        assertThat(number(bins, "/4/rescaled")).isCloseTo(0.71, within(0.03));
        assertThat(number(bins, "/4/posterior")).isCloseTo(0.71, within(0.06));
    }

    @Test
    void binnedResidualsAreNoiseUnderTheTrueModelAndNotUnderAWrongOne() {
        assertThat(residualChiSquaredPerBin("")).isLessThan(3);
        assertThat(residualChiSquaredPerBin("--cosmology flat-lcdm --prior omega_m=fixed(0.6)"))
                .isGreaterThan(10);
    }

    @Test
    void unlinkedContaminantsRecoverTheCosmologyAndTheOffset() {
        Engine engine = Engine.of("--contaminant unlinked --cosmology flat-lcdm", Engine.sampler(PARTICLES, 1))
                .fit(Detections.simulate("--count 10000"));

        PaperMock.assertRecovers(engine.estimate(), Map.of("omega_m", 0.3, "sigma_non_ia", 0.57));
        assertThat(number(engine.contaminants(), "/offset/3/z")).isEqualTo(0.3);
        assertThat(number(engine.contaminants(), "/offset/3/mean")).isCloseTo(1.53, within(0.06));
    }

    @ParameterizedTest
    @CsvSource({"1, 0.5", "2, -1.5", "4, 2", "3, 0"})
    void theToyModelsLogBayesFactorIsXTimesDelta(double separation, double x) {
        assertThat(ToyModel.logBayesFactor(separation, x)).isCloseTo(x * separation, within(1e-5));
    }

    @Test
    void aFewStreamedSurveysAreCalibrated() {
        new Calibration(IntStream.rangeClosed(1, 30), 500, PARTICLES).assertCalibrated();
    }

    @Test
    void twoPopulationsAreRecoveredAndPreferred() {
        JsonNode two = TwoPopulations.fit(2);

        PaperMock.assertRecovers(two, TwoPopulations.TRUTH);
        assertThat(number(two, "/logEvidence")).isGreaterThan(number(TwoPopulations.fit(1), "/logEvidence") + 5);
    }

    @Test
    void theDriftAlarmSoundsAfterAStepAndNotBefore() {
        DriftWatch watch = DriftWatch.of(10_000, 0.05, 1);

        assertThat(watch.firstAlarm(0).orElseThrow()).isGreaterThan(5000);
        assertThat(number(watch.readings().get(90), "/offset")).isCloseTo(0.05, within(0.02));
    }

    @Test
    void desAgreesWithTheCollaborationAndBetweenSamplers(@TempDir Path folder) throws Exception {
        new DesCheck(folder).assertHolds();
    }

    private static double residualChiSquaredPerBin(String model) {
        return Engine.of(model, Engine.sampler(PARTICLES, 1))
                .fit(Detections.simulate("--count 10000"))
                .estimate()
                .at("/health/residuals")
                .valueStream()
                .mapToDouble(bin -> Math.pow(number(bin, "/mean") / number(bin, "/error"), 2))
                .average()
                .orElseThrow();
    }
}
