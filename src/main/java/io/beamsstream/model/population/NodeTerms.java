package io.beamsstream.model.population;

import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.redshift.RedshiftGrid;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;

/** The likelihood of one object whose redshift is not known: a sum over the nodes of its fit over redshift. */
final class NodeTerms {
    final double logLikelihood;
    private final PopulationMixture model;
    private final SaltObject object;
    private final List<SaltObject.Node> nodes;
    private final ObjectTerms[] terms;

    /** Each node's part of the likelihood. */
    private final double[] shares;

    /** The same if the object is known to be a Ia. */
    private final double[] sharesAsIa;

    private final double rescaledP;
    private final double logIaRatio;

    NodeTerms(PopulationMixture model, SaltObject object) {
        this.model = model;
        this.object = object;
        nodes = object.nodes();
        double p = object.pIa();
        rescaledP = model.oddsScale * p / (1 - p + model.oddsScale * p);
        terms = new ObjectTerms[nodes.size()];
        shares = new double[terms.length];
        sharesAsIa = new double[terms.length];
        double[] sharesAsOther = new double[terms.length];
        for (int k = 0; k < terms.length; k++) {
            SaltObject.Node node = nodes.get(k);
            terms[k] = new ObjectTerms(model, node.object());
            double move = object.redshiftMove();
            double log = terms[k].logLikelihood
                    + node.logWeight()
                    + move * (node.slope() - move * node.curvature() / 2)
                    + Math.log(model.redshifts.hostFactor(node.rightShare()))
                    + model.redshifts.logDensity(position(node));
            sharesAsIa[k] = node.isIa() ? log : Double.NEGATIVE_INFINITY;
            sharesAsOther[k] = node.isIa() ? Block.logOfProbability(0) : log;
            shares[k] = log + Block.logOfProbability(node.isIa() ? rescaledP : (1 - p) / (1 - p + model.oddsScale * p));
        }
        logLikelihood = normalise(shares);
        logIaRatio = normalise(sharesAsIa) - normalise(sharesAsOther);
    }

    void addTo(Scores scores, int row) {
        for (int k = 0; k < terms.length; k++) {
            SaltObject.Node node = nodes.get(k);
            terms[k].addTo(scores, row, shares[k]);
            scores.redshifts.add(
                    position(node), node.rightShare(), shares[k] / model.redshifts.hostFactor(node.rightShare()));
            scores.sums[Scores.LOG_ODDS] += node.isIa() ? shares[k] : 0;
            if (scores.byObservable != null) {
                scores.byObservable[SaltObservables.Z][row] +=
                        shares[k] * (node.slope() - object.redshiftMove() * node.curvature());
            }
        }
        scores.sums[Scores.LOG_ODDS] -= rescaledP;
    }

    /** Means over its redshift. The predictions miss the object by as much as those of its nodes miss them. */
    ModelAtPoint.ObjectFit fit() {
        double ia = 0;
        double residual = 0;
        double variance = 0;
        double z = 0;
        double zSquared = 0;
        double modulus = model.distances().at(object.abscissa());
        double[] predictions = {object.trippExcess() - modulus, object.x1(), object.c(), modulus};
        for (int k = 0; k < terms.length; k++) {
            SaltObject at = nodes.get(k).object();
            ModelAtPoint.ObjectFit fit = model.fit(at, terms[k]);
            double[] predicted = fit.predictions();
            ia += shares[k] * at.pIa();
            residual += shares[k] * fit.residual();
            variance += shares[k] * fit.variance();
            z += shares[k] * at.z();
            zSquared += shares[k] * at.z() * at.z();
            predictions[0] -= sharesAsIa[k] * (at.trippExcess() - predicted[3] - predicted[0]);
            predictions[1] -= sharesAsIa[k] * (at.x1() - predicted[1]);
            predictions[2] -= sharesAsIa[k] * (at.c() - predicted[2]);
        }
        return new ModelAtPoint.ObjectFit(
                logLikelihood, Math.min(1, ia), rescaledP, logIaRatio, residual, variance, predictions, z, zSquared);
    }

    private double position(SaltObject.Node node) {
        return RedshiftGrid.position(object.subsurvey(), node.object().z());
    }

    /** Turns logs into shares of their sum, and returns the log of that sum. */
    private static double normalise(double[] logs) {
        double greatest = StatUtils.max(logs);
        Arrays.setAll(logs, k -> Math.exp(logs[k] - greatest));
        double total = StatUtils.sum(logs);
        MathArrays.scaleInPlace(1 / total, logs);
        return greatest + Math.log(total);
    }
}
