package io.beamsstream.analysis.followup;

import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.ModelAtPoint;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.StatUtils;

/**
 * The share of a parameter's variance that one spectrum is expected to remove, from some draws of the posterior. Each object is
 * judged as if it were the only one observed.
 */
final class SpectrumGains<T extends FittedObject> {
    /** An object's means over the draws, and the covariances with the parameter in units of its sd. */
    private record Moments(double pIa, double ofProbability, double ofResidual, double variance) {}

    private final SampleRules<T> rules;
    private final List<ModelAtPoint<T>> draws;

    /** The parameter in each draw, standardised. */
    private final double[] deviations;

    SpectrumGains(FittedModel<T> fitted, int parameter, int count) {
        rules = fitted.rules;
        draws = fitted.samples.draws(count);
        deviations = StatUtils.normalize(Arrays.stream(fitted.samples.resampled(count))
                .mapToDouble(point -> fitted.samples.value(parameter, point))
                .toArray());
    }

    /** Learning the type moves the mean to one of two values. The variance between those is what is removed, exactly. */
    double ofType(String survey, Measurement measurement) {
        Moments moments = momentsOf(survey, measurement);
        double doubt = moments.pIa * (1 - moments.pIa);
        return doubt > 1e-9 ? moments.ofProbability * moments.ofProbability / doubt : 0;
    }

    /** What the object tells with its host's spectrum, less what it tells with the error that its redshift now has. */
    double ofRedshift(String survey, Measurement measurement) {
        Moments moments = withSpectrum(survey, measurement);
        double ofRedshift = Cosmology.redshiftVariance(measurement.z(), measurement.zErr(), 0);
        return moments.pIa * informationOf(moments) * ofRedshift / (moments.variance + ofRedshift);
    }

    /** What a new Ia like this object would tell. */
    double ofAnotherLike(String survey, Measurement measurement) {
        return informationOf(withSpectrum(survey, measurement));
    }

    /** To first order, as for one more point in a linear regression. */
    private static double informationOf(Moments moments) {
        return moments.ofResidual * moments.ofResidual / moments.variance;
    }

    private Moments withSpectrum(String survey, Measurement measurement) {
        return momentsOf(survey, measurement.with((RedshiftFit) null).with(Field.Z_ERR, 0));
    }

    private Moments momentsOf(String survey, Measurement measurement) {
        T object = rules.objectOf(survey, measurement);
        double pIa = 0;
        double ofProbability = 0;
        double ofResidual = 0;
        double variance = 0;
        int count = draws.size();
        for (int i = 0; i < count; i++) {
            ModelAtPoint.ObjectFit fit = draws.get(i).fit(object);
            pIa += fit.iaProbability();
            ofProbability += deviations[i] * fit.iaProbability();
            ofResidual += deviations[i] * fit.residual();
            variance += fit.variance();
        }
        return new Moments(pIa / count, ofProbability / count, ofResidual / count, variance / count);
    }
}
