package io.beamsstream.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.LightCurveFit;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.testing.AnyModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LightCurveSurveyTest {
    private static final Map<String, Double> SHARP_LIMIT = Map.of("width.wide", 1e-6);

    private Salt3Fitter fitter;

    private record Fitted(SimulatedObject object, LightCurveFit fit) {}

    @BeforeAll
    void loadTheModel() {
        fitter = AnyModel.fitter();
    }

    /** The tolerances are four standard errors. Follow-up is complete, since it would favour those that seem bright. */
    @Test
    void theNoiseIsWhatTheFitterAssumesAndMostFitsPassTheCuts() throws FitFailure {
        List<SimulatedObject> all = draw(1200, Map.of("limit.wide", 40.0, "limit.deep", 40.0), Departures.NONE);
        List<Fitted> ia = fit(all.stream().filter(SimulatedObject::trueIa).toList());
        List<ToDoubleFunction<Fitted>> pulls = List.of(
                one -> (one.fit.salt().mB() - one.object.trueSalt().mB())
                        / one.fit.salt().mBErr(),
                one -> (one.fit.salt().x1() - one.object.trueSalt().x1())
                        / one.fit.salt().x1Err(),
                one -> (one.fit.salt().c() - one.object.trueSalt().c())
                        / one.fit.salt().cErr());

        for (ToDoubleFunction<Fitted> pull : pulls) {
            assertThat(statistics(ia, pull).getMean()).isCloseTo(0, within(4 / Math.sqrt(ia.size())));
            assertThat(statistics(ia, pull).getStandardDeviation())
                    .isCloseTo(1, within(4 / Math.sqrt(2.0 * ia.size())));
        }
        assertThat(statistics(ia, one -> one.fit.failedQualityCut() == null ? 1 : 0)
                        .getMean())
                .isGreaterThan(0.9);
    }

    @Test
    void followUpGoesByTheFittedMagnitude() throws FitFailure {
        List<Fitted> nearTheLimit = fit(wideIa(draw(800, SHARP_LIMIT, Departures.NONE)).stream()
                .filter(object -> object.trueSalt().mB() > 22.3)
                .toList());

        assertThat(statistics(nearTheLimit, one -> one.fit.salt().mB()).getMax())
                .isCloseTo(22.5, within(0.015));
    }

    @Test
    void followUpInABandGoesByItsBrightestEpochAndKeepsTheDepth() {
        List<SimulatedObject> wide = wideIa(draw(800, SHARP_LIMIT, new Departures(0, 0, "i", 1, false)));
        DescriptiveStatistics peaks = statistics(
                wide,
                object -> 31.4
                        - 2.5
                                * Math.log10(object.curve().epochs().stream()
                                        .filter(epoch -> epoch.band().equals("lsst_i"))
                                        .mapToDouble(Epoch::flux)
                                        .max()
                                        .orElseThrow()));
        DescriptiveStatistics mB = statistics(wide, object -> object.trueSalt().mB());

        assertThat(peaks.getMax() - peaks.getPercentile(98)).as("a sharp edge").isLessThan(0.04);
        assertThat(mB.getMax()).as("a blurred one").isGreaterThan(22.55);
        assertThat(mB.getPercentile(95)).isCloseTo(22.5, within(0.15));
    }

    @Test
    void aDepartureChangesWhatItNamesAndLeavesTheSameObjects() {
        List<SimulatedObject> plain = draw(200, Map.of(), Departures.NONE);
        List<SimulatedObject> skewed = draw(200, Map.of(), new Departures(-1, 0, null, 1, false));
        List<SimulatedObject> dusty = draw(200, Map.of(), new Departures(0, 1, null, 1, false));
        List<Integer> same = IntStream.range(0, 200)
                .filter(i -> plain.get(i).z() == skewed.get(i).z()
                        && plain.get(i).z() == dusty.get(i).z())
                .filter(i -> plain.get(i).trueIa())
                .boxed()
                .toList();

        assertThat(same).hasSizeGreaterThan(140).allSatisfy(i -> {
            SaltParameters before = plain.get(i).trueSalt();
            assertThat(skewed.get(i).trueSalt().x1()).isNotEqualTo(before.x1());
            assertThat(skewed.get(i).trueSalt().c()).isEqualTo(before.c());
            assertThat(dusty.get(i).trueSalt().mB()).isNotEqualTo(before.mB());
            assertThat(dusty.get(i).trueSalt().c()).isEqualTo(before.c());
        });
    }

    @Test
    void withoutModelScatterBrightCurvesFitTooWell() throws FitFailure {
        List<Fitted> local = fit(draw(200, Map.of(), new Departures(0, 0, null, 0, false)).stream()
                .filter(object -> object.subsurvey().equals(Subsurvey.LOCAL))
                .toList());

        assertThat(statistics(local, one -> one.fit.chiSquared() / one.fit.degreesOfFreedom())
                        .getMean())
                .isLessThan(0.85);
    }

    @Test
    void coreCollapseContaminantsAreFaintAndSoAreFoundNearby() {
        List<SimulatedObject> wide = draw(800, Map.of(), new Departures(0, 0, null, 1, true)).stream()
                .filter(object -> object.subsurvey().equals(Subsurvey.WIDE))
                .toList();
        List<SimulatedObject> others =
                wide.stream().filter(object -> !object.trueIa()).toList();
        DistanceCurve distances = Truth.standard().cosmology().distances();

        assertThat(statistics(others, object -> object.trueSalt().mB() - distances.modulus(object.z(), object.z()))
                        .getMean())
                .isBetween(-18.5, -17.4);
        assertThat(statistics(others, SimulatedObject::z).getMean())
                .isLessThan(statistics(wideIa(wide), SimulatedObject::z).getMean() - 0.03);
    }

    private List<SimulatedObject> draw(int count, Map<String, Double> truth, Departures departures) {
        LightCurveSpec spec = new LightCurveSpec(count, Truth.standard().with(truth), 300, 1000, departures);
        return LightCurveSurvey.draw(spec, fitter, RandomSource.XO_SHI_RO_256_PP.create(1L))
                .toList();
    }

    private List<Fitted> fit(List<SimulatedObject> objects) throws FitFailure {
        List<Fitted> fits = new ArrayList<>();
        for (SimulatedObject object : objects) {
            fits.add(new Fitted(object, fitter.fit(object.curve())));
        }
        return fits;
    }

    private static List<SimulatedObject> wideIa(List<SimulatedObject> objects) {
        return objects.stream()
                .filter(object -> object.trueIa() && object.subsurvey().equals(Subsurvey.WIDE))
                .toList();
    }

    private static <T> DescriptiveStatistics statistics(List<T> sample, ToDoubleFunction<T> quantity) {
        assertThat(sample).isNotEmpty();
        return new DescriptiveStatistics(sample.stream().mapToDouble(quantity).toArray());
    }
}
