package io.beamsstream.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PopulationSurveyTest {
    /**
     * Under the right model, the slope of the log of the share found gives the mean of the selected. An h0 of 25 dims all
     * by 2.2 mag, so that one in a billion is found at the far end.
     */
    @ParameterizedTest
    @ValueSource(doubles = {70, 25})
    void theSelectedIaHaveTheMeansThatTheClosedFormGives(double h0) {
        PopulationSpec spec = PopulationSpec.of(40_000, Map.of("h0", h0, "gamma", 0.2, "c_offset.deep", 0.03));
        Map<String, Double> truth = spec.truth().asMap();
        DistanceCurve distances = spec.truth().cosmology().distances();
        List<double[]> errors = new ArrayList<>();
        for (Detection detection : draw(spec)) {
            Measurement object = Objects.requireNonNull(detection.measurement());
            if (object.valueOf("trueIa") == 1) {
                errors.add(lessExpected(object, detection.object().survey(), truth, distances));
            }
        }

        assertMeanIsZero(errors, error -> error[0]);
        assertMeanIsZero(errors, error -> error[1]);
        assertMeanIsZero(errors, error -> error[2]);
    }

    @Test
    void theNoiseHasTheStatedCovariance() {
        Map<String, Double> alike = Map.of(
                "x1_sd",
                0.0,
                "c_sd",
                0.0,
                "tau",
                1e-9,
                "sigma_ia",
                0.0,
                "gamma",
                0.0,
                "x1_slope",
                0.0,
                "limit.wide",
                40.0);
        PopulationSpec spec = PopulationSpec.of(30_000, alike);
        DistanceCurve distances = spec.truth().cosmology().distances();
        List<Measurement> ia = measurements(spec, "wide", 1);
        ToDoubleFunction<Measurement> mB =
                object -> salt(object).mB() - (distances.modulus(object.z(), object.z()) - 19.36 + 0.015 - 2.1 * 0.07);
        ToDoubleFunction<Measurement> x1 = object -> salt(object).x1() + 0.1;
        ToDoubleFunction<Measurement> c = object -> salt(object).c() + 0.07;

        assertCovariance(ia, mB, mB, object -> Math.pow(salt(object).mBErr(), 2) + greyVariance(object.z()));
        assertCovariance(ia, x1, x1, object -> Math.pow(salt(object).x1Err(), 2));
        assertCovariance(ia, c, c, object -> Math.pow(salt(object).cErr(), 2));
        assertCovariance(ia, x1, c, object -> salt(object).covX1C());
        assertCovariance(
                ia, mB, x1, object -> magPerX0(salt(object)) * salt(object).covX1X0());
        assertCovariance(
                ia, mB, c, object -> magPerX0(salt(object)) * salt(object).covCX0());
    }

    @Test
    void contaminantsScatterAboutTheirOffset() {
        PopulationSpec spec = PopulationSpec.of(30_000, Map.of("A", 0.01, "sigma_non_ia", 0.1));
        DistanceCurve distances = spec.truth().cosmology().distances();
        List<Measurement> others = measurements(spec, "deep", 0);
        ToDoubleFunction<Measurement> residual = object -> salt(object).modulus(0.15, 3.1)
                - distances.modulus(object.z(), object.z())
                - (1.5 - 2.5 * object.z() + 1.2 * object.z() * object.z());
        ToDoubleFunction<Measurement> c = object -> salt(object).c() - 0.04;

        assertMeanIsZero(others, residual);
        assertCovariance(
                others,
                residual,
                residual,
                object -> salt(object).variance(0.15, 3.1) + Cosmology.redshiftVariance(object.z(), 0, 300) + 0.01);
        assertCovariance(others, c, c, object -> Math.pow(salt(object).cErr(), 2) + 0.12 * 0.12);
        assertCovariance(others, residual, c, object -> 0);
    }

    @Test
    void typesFollowTheRescaledOdds() {
        List<Measurement> unconfirmed = draw(PopulationSpec.of(20_000, Map.of("A", 3.0))).stream()
                .map(detection -> Objects.requireNonNull(detection.measurement()))
                .filter(object -> object.confirmed() == Confirmation.UNCONFIRMED)
                .toList();

        assertMeanIsZero(unconfirmed, object -> object.valueOf("trueIa") - 3 * object.pIa() / (1 + 2 * object.pIa()));
    }

    @Test
    void theUniverseStaysFlatUnlessItsDarkEnergyIsGiven() {
        assertThat(Truth.standard().with(Map.of("omega_m", 0.25)).asMap()).containsEntry("omega_lambda", 0.75);
        assertThat(Truth.standard().with(Map.of("omega_lambda", 0.5)).asMap()).containsEntry("omega_lambda", 0.5);
    }

    @Test
    void anUnknownOrImpossibleParameterIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Truth.standard().with(Map.of("limit.local", 18.0)))
                .withMessageContaining("limit.wide");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Truth.standard().with(Map.of("width.deep", 0.0)))
                .withMessage("width.deep must be positive");
    }

    /** Observed mB, x1 and c, each less its mean among the selected. */
    private static double[] lessExpected(
            Measurement object, String subsurvey, Map<String, Double> truth, DistanceCurve distances) {
        ToDoubleFunction<String> of = name -> Objects.requireNonNull(truth.get(name));
        SaltFit salt = salt(object);
        double h = Double.isNaN(object.hostLogMass()) ? 0 : object.hostLogMass() >= 10 ? 0.5 : -0.5;
        double alpha = of.applyAsDouble("alpha");
        double beta = of.applyAsDouble("beta");
        double x1Variance = Math.pow(of.applyAsDouble("x1_sd"), 2);
        double cVariance = Math.pow(of.applyAsDouble("c_sd"), 2);
        double tau = of.applyAsDouble("tau") * Math.exp(of.applyAsDouble("tau_step") * h);
        double law = of.applyAsDouble("beta_dust") * Math.exp(of.applyAsDouble("beta_dust_step") * h);
        double x1 = of.applyAsDouble("x1_mean." + subsurvey) + of.applyAsDouble("x1_slope") * object.z();
        double c = of.applyAsDouble("c_mean") + of.applyAsDouble("c_offset." + subsurvey);
        double mB = distances.modulus(object.z(), object.z())
                - 19.36
                - of.applyAsDouble("gamma") * h
                - alpha * x1
                + beta * c;
        double variance = Math.pow(salt.mBErr(), 2)
                + Math.pow(of.applyAsDouble("sigma_ia"), 2)
                + greyVariance(object.z())
                + alpha * alpha * x1Variance
                + beta * beta * cVariance;
        double slope = 0;
        double dust = tau;
        if (truth.containsKey("limit." + subsurvey)) {
            double sigma = Math.sqrt(variance + Math.pow(of.applyAsDouble("width." + subsurvey), 2));
            double q = (of.applyAsDouble("limit." + subsurvey) - mB) / sigma;
            double k = sigma / (law * tau);
            double step = 1e-4;
            slope = (logShare(q - step, k) - logShare(q + step, k)) / (2 * step * sigma);
            dust *= 1 + (logShare(q, k * (1 - step)) - logShare(q, k * (1 + step))) / (2 * step);
        }
        return new double[] {
            salt.mB() - (mB + variance * slope + law * dust),
            salt.x1() - (x1 + (magPerX0(salt) * salt.covX1X0() - alpha * x1Variance) * slope),
            salt.c() - (c + (magPerX0(salt) * salt.covCX0() + beta * cVariance) * slope + dust)
        };
    }

    private static double logShare(double q, double k) {
        return Math.log(phi(q) - Math.exp(k * k / 2 - k * q) * phi(q - k));
    }

    private static double phi(double x) {
        return Erf.erfc(-x / Math.sqrt(2)) / 2;
    }

    private static double greyVariance(double z) {
        return Cosmology.redshiftVariance(z, 0, 300) + Math.pow(0.055 * z, 2);
    }

    private static double magPerX0(SaltFit salt) {
        return -2.5 / Math.log(10) / salt.x0();
    }

    private static SaltFit salt(Measurement object) {
        return Objects.requireNonNull(object.salt());
    }

    private static List<Detection> draw(PopulationSpec spec) {
        return PopulationSurvey.draw(spec, RandomSource.XO_SHI_RO_256_PP.create(1L))
                .toList();
    }

    private static List<Measurement> measurements(PopulationSpec spec, String subsurvey, int trueIa) {
        return draw(spec).stream()
                .filter(detection -> detection.object().survey().equals(subsurvey))
                .map(detection -> Objects.requireNonNull(detection.measurement()))
                .filter(object -> object.valueOf("trueIa") == trueIa)
                .toList();
    }

    private static <T> void assertCovariance(
            List<T> sample, ToDoubleFunction<T> one, ToDoubleFunction<T> other, ToDoubleFunction<T> expected) {
        assertMeanIsZero(
                sample, item -> one.applyAsDouble(item) * other.applyAsDouble(item) - expected.applyAsDouble(item));
    }

    /** Within four standard errors. */
    private static <T> void assertMeanIsZero(List<T> sample, ToDoubleFunction<T> quantity) {
        double sum = sample.stream().mapToDouble(quantity).sum();
        double squares = sample.stream()
                .mapToDouble(quantity)
                .map(value -> value * value)
                .sum();
        assertThat(sample).hasSizeGreaterThan(1000);
        assertThat(sum / Math.sqrt(squares)).isCloseTo(0, within(4.0));
    }
}
