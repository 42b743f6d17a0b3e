package io.beamsstream.analysis.biascor;

import io.beamsstream.catalog.TableException;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.model.parameter.CurveTerm;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.gradient.ModeSearch;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;

/** The mode of a simulation's posterior, with the cosmology held at the truth and an offset free at every knot. */
final class OffsetFit<T extends FittedObject> {
    /** As in a build of the posterior: the peaks are sought on this many objects, from so many starts. */
    private static final int OBJECTS_FOR_SEARCH = 4096;

    private static final int STARTS = 3;
    private static final int STARTS_IF_MULTIMODAL = 16;

    /** The objects of one subsurvey between two of its knots, and the model that has its line there. */
    private record Stretch<T extends FittedObject>(PosteriorModel<T> model, ObjectColumns<T> objects) {}

    private final Map<String, Knots> knots;
    private final Map<String, List<Stretch<T>>> stretches = new LinkedHashMap<>();
    private final PosteriorModel<T> whole;
    private final Map<PosteriorModel<T>, ModelAtPoint<T>> atMode = new HashMap<>();
    private double[] mode = new double[0];
    private double[][] covariance = new double[0][];

    /** @param likelihoods makes the analysis's likelihood with these terms added to its distances */
    OffsetFit(
            Map<String, Knots> knots,
            Function<List<CurveTerm>, Likelihood<T>> likelihoods,
            Map<String, ParameterPrior> priors) {
        this.knots = knots;
        DistanceCurve nothing = DistanceCurve.ofSeries(new double[] {0});
        whole = new PosteriorModel<>(
                likelihoods.apply(
                        offsets().map(offset -> new CurveTerm(offset, nothing)).toList()),
                List.of(),
                priors);
        knots.forEach((subsurvey, own) -> stretches.put(
                subsurvey,
                IntStream.range(0, own.stretches())
                        .mapToObj(stretch -> new Stretch<>(
                                whole.with(likelihoods.apply(own.terms(stretch))),
                                new ObjectColumns<>(whole.likelihood().layout())))
                        .toList()));
    }

    void add(String subsurvey, double z, T object) {
        stretchOf(subsurvey, z).objects.add(object);
    }

    /** The seed is fixed, so that every replica learns the same correction. */
    void run(Evaluator evaluator) throws TableException {
        List<Stretch<T>> all = stretches.values().stream().flatMap(List::stream).toList();
        int stride =
                1 + all.stream().mapToInt(stretch -> stretch.objects.size()).sum() / OBJECTS_FOR_SEARCH;
        LogLikelihood ofSome = LogLikelihood.NONE;
        LogLikelihood ofAll = LogLikelihood.NONE;
        for (Stretch<T> stretch : all) {
            List<T> some = IntStream.iterate(0, row -> row < stretch.objects.size(), row -> row + stride)
                    .mapToObj(stretch.objects::get)
                    .toList();
            ofSome = ofSome.plus(1, evaluator.likelihood(stretch.model, stretch.objects.sameLayout(some)));
            ofAll = ofAll.plus(1, evaluator.likelihood(stretch.model, stretch.objects));
        }
        ModeSearch search = new ModeSearch(whole.prior(), RandomSource.XO_SHI_RO_256_PP.create(1L));
        mode = search.near(
                search.highest(ofSome, whole.likelihood().isMultimodal() ? STARTS_IF_MULTIMODAL : STARTS), ofAll);
        if (!Double.isFinite(ofAll.at(new double[][] {mode})[0])) {
            throw new TableException("the model cannot be fitted to the simulation: its likelihood is not a number");
        }
        int[] coordinates = offsets()
                .mapToInt(offset -> whole.prior().coordinateOf(offset.name()))
                .toArray();
        covariance = search.covarianceAt(mode, ofAll)
                .getSubMatrix(coordinates, coordinates)
                .getData();
        all.forEach(stretch -> atMode.put(stretch.model, stretch.model.at(mode)));
    }

    ParameterValues values() {
        return whole.prior().values(mode);
    }

    /** Of the offsets, by subsurvey and then by knot. */
    double[][] covariance() {
        return covariance;
    }

    Stream<Parameter> offsets() {
        return knots.values().stream().flatMap(own -> own.offsets.stream());
    }

    /** Any thread may ask. */
    ModelAtPoint.ObjectFit fit(String subsurvey, double z, T object) {
        return Objects.requireNonNull(atMode.get(stretchOf(subsurvey, z).model)).fit(object);
    }

    private Stretch<T> stretchOf(String subsurvey, double z) {
        return Objects.requireNonNull(stretches.get(subsurvey))
                .get(Objects.requireNonNull(knots.get(subsurvey)).stretchOf(z));
    }
}
