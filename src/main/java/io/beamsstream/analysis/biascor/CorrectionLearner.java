package io.beamsstream.analysis.biascor;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.CorrectionSettings;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.FitMoments;
import io.beamsstream.model.biascor.SubsurveyOffset;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.CurveTerm;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.util.MathArrays;

/**
 * Puts a simulation through an analysis, and keeps what the likelihood gets wrong on it. The populations and the selection are
 * fitted again to the data, so the simulation need not match the sky, as it must for BBC (Kessler and Scolnic 2017).
 */
@Internal
public final class CorrectionLearner<T extends FittedObject> {
    /** The offsets are given as zero on average over this share of the objects, the nearest. The rest is degenerate with h0. */
    private static final double NEAREST_SHARE = 0.05;

    private final Simulation simulation;
    private final AnalysisSpec spec;
    private final LikelihoodForm<T> form;
    private final Sample<T> sample;
    private final Map<String, Knots> knots = new TreeMap<>();
    private final Consumer<String> warnings;

    private interface Visitor<T> {
        void visit(int slot, String subsurvey, Measurement measurement, T object);
    }

    private CorrectionLearner(
            Simulation simulation, AnalysisSpec spec, LikelihoodForm<T> form, Consumer<String> warnings) {
        this.simulation = simulation;
        this.spec = spec;
        this.form = form;
        this.warnings = warnings;
        sample = new Sample<>(new SampleRules<>(spec.settings(), form, likelihood(List.of())), simulation.catalog);
        sample.takeInCatalog();
    }

    public static BiasCorrection learn(
            Simulation simulation, AnalysisSpec analysis, Evaluator evaluator, Consumer<String> warnings)
            throws TableException {
        AnalysisSpec inTruth =
                heldAt(simulation.cosmology(), CorrectionSettings.of(analysis)).among(simulation.catalog.contents());
        return new CorrectionLearner<>(simulation, inTruth, inTruth.likelihood(), warnings)
                .learn(CorrectionSettings.toJson(analysis), evaluator);
    }

    private static AnalysisSpec heldAt(Cosmology truth, AnalysisSpec analysis) {
        Map<String, ParameterPrior> priors = new HashMap<>(analysis.get(JointPrior.PRIORS));
        Map.of(
                        "omega_m",
                        truth.omegaM(),
                        "omega_lambda",
                        truth.omegaLambda(),
                        "w0",
                        truth.w0(),
                        "wa",
                        truth.wa(),
                        "h0",
                        truth.h0())
                .forEach((name, value) -> priors.put(name, ParameterPrior.fixed(value)));
        return analysis.with(
                        CosmologyParameters.FORM,
                        truth.w0() == -1 && truth.wa() == 0 ? CosmologyForm.LCDM : CosmologyForm.FLAT_W0WA)
                .with(JointPrior.PRIORS, priors);
    }

    private BiasCorrection learn(ObjectNode settings, Evaluator evaluator) throws TableException {
        Map<String, double[]> redshifts = placeKnots();
        OffsetFit<T> offsets = new OffsetFit<>(knots, this::likelihood, spec.get(JointPrior.PRIORS));
        forEachObject((slot, subsurvey, measurement, object) -> offsets.add(subsurvey, measurement.z(), object));
        offsets.run(evaluator);

        ModelCheck<T> check = sample.rules.likelihood.newCheck();
        MembershipFit types = new MembershipFit();
        Map<String, FitMoments.Sums> fits = new HashMap<>();
        BitSet used = new BitSet();
        BitSet stated = new BitSet();
        forEachObject((slot, subsurvey, measurement, object) -> {
            ModelAtPoint.ObjectFit fit = offsets.fit(subsurvey, measurement.z(), object);
            used.set(slot);
            stated.set(slot, !sample.rules.readsFit(measurement));
            if (check != null) {
                check.tally(object, fit.iaProbability(), fit.predictions(), 1);
            }
            if (spec.isMixture() && !sample.countsAsConfirmed(slot)) {
                types.add(object.pIa(), fit.logIaRatio(), !simulation.nonIa.get(slot));
            }
            SaltFit salt = sample.rules.fitOfLikelyIa(measurement);
            if (salt != null) {
                fits.computeIfAbsent(subsurvey, unused -> new FitMoments.Sums())
                        .tally(measurement.z(), salt.x1(), salt.c(), 1);
            }
        });
        ObjectNode checks = JsonNodeFactory.instance.objectNode();
        if (check != null) {
            check.describe(List.of(offsets.values()), MissingNode.getInstance(), checks, warning -> {});
            // Only the bins are compared.
            checks.findParents("selection").forEach(subsurvey -> ((ObjectNode) subsurvey).remove("selection"));
        }
        int objects = used.cardinality();
        used.and(simulation.nonIa);
        return new BiasCorrection(
                new BiasCorrection.Simulated(
                        simulation.digest(), objects, used.cardinality(), stated.cardinality(), simulation.cosmology()),
                settings,
                describe(offsets, redshifts, fits),
                Arrays.stream(offsets.covariance())
                        .map(row -> Arrays.stream(row).boxed().toList())
                        .toList(),
                types.fit(),
                checks);
    }

    /** Returns the redshifts of each subsurvey that gets knots, in order. */
    private Map<String, double[]> placeKnots() throws TableException {
        Map<String, DoubleStream.Builder> found = new TreeMap<>();
        forEachInSample((slot, subsurvey, measurement, object) -> found.computeIfAbsent(
                        subsurvey, unused -> DoubleStream.builder())
                .add(measurement.z()));
        Map<String, double[]> redshifts = new TreeMap<>();
        found.forEach((subsurvey, all) -> {
            double[] sorted = all.build().sorted().toArray();
            if (sorted.length < Knots.FEWEST_OBJECTS) {
                warnings.accept("subsurvey %s is not corrected: only %d of its simulated objects pass the cuts"
                        .formatted(UserText.quote(subsurvey), sorted.length));
            } else {
                redshifts.put(subsurvey, sorted);
                knots.put(subsurvey, new Knots(knots.size(), sorted));
            }
        });
        if (knots.isEmpty()) {
            throw new TableException(
                    "too few simulated objects pass the cuts of the analysis %s to correct it. %d pass, and these are cut: %s"
                            .formatted(spec.name(), sample.objects.size(), sample.cutCounts()));
        }
        return redshifts;
    }

    private List<SubsurveyOffset> describe(
            OffsetFit<T> fit, Map<String, double[]> redshifts, Map<String, FitMoments.Sums> fits) {
        double[] nearest = weightsOfNearest(redshifts);
        double[] offsets = fit.offsets().mapToDouble(fit.values()::of).toArray();
        double[][] covariance = fit.covariance();
        double[] withZeroPoint = new Array2DRowRealMatrix(covariance, false).operate(nearest);
        double zeroPoint = Whitening.dot(nearest, offsets, offsets.length);
        double ofZeroPoint = Whitening.dot(nearest, withZeroPoint, offsets.length);
        List<SubsurveyOffset> subsurveys = new ArrayList<>();
        int i = 0;
        for (Map.Entry<String, Knots> own : knots.entrySet()) {
            List<SubsurveyOffset.Knot> line = new ArrayList<>();
            for (double z : own.getValue().redshifts) {
                double variance = covariance[i][i] - 2 * withZeroPoint[i] + ofZeroPoint;
                line.add(new SubsurveyOffset.Knot(z, offsets[i++] - zeroPoint, Math.sqrt(Math.max(0, variance))));
            }
            subsurveys.add(new SubsurveyOffset(
                    own.getKey(),
                    Objects.requireNonNull(redshifts.get(own.getKey())).length,
                    line,
                    own.getValue().ranges,
                    fits.getOrDefault(own.getKey(), new FitMoments.Sums()).moments()));
        }
        return subsurveys;
    }

    /** What each knot counts for in the mean offset of the nearest objects. */
    private double[] weightsOfNearest(Map<String, double[]> redshifts) {
        double[] all = redshifts.values().stream()
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .toArray();
        double furthest = all[(int) (NEAREST_SHARE * all.length)];
        Map<Parameter, Double> weights = new HashMap<>();
        knots.forEach((subsurvey, own) -> Arrays.stream(Objects.requireNonNull(redshifts.get(subsurvey)))
                .takeWhile(z -> z <= furthest)
                .forEach(z -> own.terms(own.stretchOf(z))
                        .forEach(term -> weights.merge(
                                term.amplitude(), term.shape().at(DistanceCurve.abscissa(z)), Double::sum))));
        return MathArrays.normalizeArray(
                knots.values().stream()
                        .flatMap(own -> own.offsets.stream())
                        .mapToDouble(offset -> weights.getOrDefault(offset, 0.0))
                        .toArray(),
                1);
    }

    private Likelihood<T> likelihood(List<CurveTerm> terms) {
        return form.likelihood(spec.settings(), spec.contents(), new CosmologyParameters(spec.settings(), terms));
    }

    /** Those of the subsurveys that have knots. */
    private void forEachObject(Visitor<T> visitor) {
        forEachInSample((slot, subsurvey, measurement, object) -> {
            if (knots.containsKey(subsurvey)) {
                visitor.visit(slot, subsurvey, measurement, object);
            }
        });
    }

    private void forEachInSample(Visitor<T> visitor) {
        for (int slot = 0; slot < simulation.catalog.size(); slot++) {
            T object = sample.at(slot);
            if (object != null) {
                Detection detection = simulation.catalog.at(slot);
                Measurement measurement = Objects.requireNonNull(detection.measurement());
                visitor.visit(slot, measurement.subsurveyIn(detection.object().survey()), measurement, object);
            }
        }
    }
}
