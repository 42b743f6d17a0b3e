package io.beamsstream.model.population;

import static io.beamsstream.model.population.VectorIaTerms.column;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.model.columns.Block;
import io.beamsstream.model.vector.VectorSums;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link IaTerms#addTo} for a block whose {@link VectorIaTerms} have just been evaluated. A sum must start from a new zero: one that starts from a constant is boxed. */
final class VectorIaScores {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final DoubleVector ONE = broadcast(SPECIES, 1.0);
    private static final DoubleVector HALF = broadcast(SPECIES, 0.5);

    private final VectorIaTerms ia;
    private final double[] lanes;

    private final double[] v0 = column();
    private final double[] v1 = column();
    private final double[] v2 = column();
    private final double[] dustVariance = column();

    /** These are weighted by the probability of being a Ia. */
    private final double[] byLogDustLaw = column();

    private final double[] byLogTau = column();
    private final double[] byLogK = column();
    private final double[] bySigmaSquared = column();
    private final double[] byMagnitude = column();
    private final double[] byX1 = column();
    private final double[] byC = column();
    private final double[] byLimit = column();
    private final double[] byWidth = column();
    private final double[] byKappa = column();

    /** By the mean of what selection goes by, and by that of the object itself. */
    private final double[] bySelectedMean = column();

    private final double[] hazards = column();

    VectorIaScores(VectorIaTerms ia, VectorSums sums) {
        this.ia = ia;
        lanes = sums.lanes;
    }

    /** Sets its own sums, adds to the subsurveys' scores, and adds each object's derivative by μ(z) to a column. */
    void evaluate(PopulationMixture model, Block block, double[] weights, double[] byModulus, Scores scores, int end) {
        ia.ofT.findDensityOverCdf(end);
        ia.ofDepth.findDensityOverCdf(end);
        ia.ofQ.findDensityOverCdf(end);
        findDust(weights, end);
        findSelection(weights, end);
        addUpCovariance(weights, end);
        addUpMeans(model, block, weights, byModulus, end);
        addUpDust(block, end);
        addUpColourTerm(block, end);
        double[] subsurveys = block.column(SaltLayout.SUBSURVEY);
        double[] z = block.column(SaltLayout.Z);
        for (int row = 0; row < end; row++) {
            scores.addToSubsurvey(
                    (int) subsurveys[row], z[row], byX1[row], byC[row], byLimit[row], byWidth[row], byKappa[row]);
        }
    }

    /** Sets each object's derivatives by its own mB, x1 and c, as a Ia. */
    void setObservableScores(double[] weights, double[][] byObservable, int end) {
        double[] ofMagnitude = byObservable[SaltObservables.MB];
        double[] ofStretch = byObservable[SaltObservables.X1];
        double[] ofColour = byObservable[SaltObservables.C];
        for (int i = 0; i < end; i += LANES) {
            DoubleVector weight = fromArray(SPECIES, weights, i).mul(-1.0);
            DoubleVector hazard = fromArray(SPECIES, hazards, i).mul(-1.0);
            weight.fma(fromArray(SPECIES, v0, i), hazard).intoArray(ofMagnitude, i);
            weight.mul(fromArray(SPECIES, v1, i)).intoArray(ofStretch, i);
            weight.fma(fromArray(SPECIES, v2, i), hazard.mul(fromArray(SPECIES, ia.kappa, i)))
                    .intoArray(ofColour, i);
        }
    }

    /** The moments of the object's own dust, given its fit. */
    private void findDust(double[] weights, int end) {
        for (int i = 0; i < end; i += LANES) {
            DoubleVector weight = fromArray(SPECIES, weights, i);
            DoubleVector t = fromArray(SPECIES, ia.ofT.x, i);
            DoubleVector scale = fromArray(SPECIES, ia.inverseRootA, i);
            DoubleVector scaled = t.add(fromArray(SPECIES, ia.ofT.densityOverCdf, i));
            DoubleVector dust = scaled.mul(scale);
            DoubleVector squared = scaled.fma(t, ONE).mul(scale.mul(scale));
            DoubleVector pull = fromArray(SPECIES, ia.p0, i);
            DoubleVector dustPull = fromArray(SPECIES, ia.e0, i);
            squared.sub(dust.mul(dust)).intoArray(dustVariance, i);
            pull.sub(dust.mul(dustPull)).intoArray(v0, i);
            fromArray(SPECIES, ia.p1, i)
                    .sub(dust.mul(fromArray(SPECIES, ia.e1, i)))
                    .intoArray(v1, i);
            fromArray(SPECIES, ia.p2, i)
                    .sub(dust.mul(fromArray(SPECIES, ia.e2, i)))
                    .intoArray(v2, i);
            dust.mul(pull)
                    .sub(squared.mul(dustPull))
                    .mul(fromArray(SPECIES, ia.dustLaw, i))
                    .mul(weight)
                    .intoArray(byLogDustLaw, i);
            dust.mul(fromArray(SPECIES, ia.inverseTau, i)).sub(ONE).mul(weight).intoArray(byLogTau, i);
        }
    }

    private void findSelection(double[] weights, int end) {
        for (int i = 0; i < end; i += LANES) {
            DoubleVector weight = fromArray(SPECIES, weights, i);
            DoubleVector kept = fromArray(SPECIES, ia.kept, i);
            DoubleVector cdf = fromArray(SPECIES, ia.ofQ.factor, i);
            DoubleVector q = fromArray(SPECIES, ia.ofQ.x, i);
            DoubleVector k = fromArray(SPECIES, ia.k, i);
            DoubleVector overSigma = fromArray(SPECIES, ia.inverseSigma, i);
            DoubleVector width = fromArray(SPECIES, ia.width, i);
            DoubleVector scale = weight.mul(k).div(kept);
            DoubleVector lost = cdf.sub(kept);
            DoubleVector byQ = lost.mul(scale);
            DoubleVector ofK = fromArray(SPECIES, ia.ofQ.densityOverCdf, i)
                    .fma(cdf, q.sub(k).mul(lost))
                    .mul(scale);
            DoubleVector twiceOfSigma = byQ.mul(q).sub(ofK).mul(overSigma.mul(overSigma));
            DoubleVector hazard =
                    fromArray(SPECIES, ia.ofDepth.densityOverCdf, i).mul(weight).div(width);
            DoubleVector ofMean = byQ.mul(overSigma);
            ofK.intoArray(byLogK, i);
            twiceOfSigma.mul(HALF).intoArray(bySigmaSquared, i);
            weight.fma(fromArray(SPECIES, v0, i), ofMean).intoArray(byMagnitude, i);
            ofMean.intoArray(bySelectedMean, i);
            hazard.intoArray(hazards, i);
            hazard.sub(ofMean).intoArray(byLimit, i);
            twiceOfSigma
                    .mul(width)
                    .sub(hazard.mul(fromArray(SPECIES, ia.ofDepth.x, i)))
                    .intoArray(byWidth, i);
        }
    }

    private void addUpCovariance(double[] weights, int end) {
        DoubleVector s00 = DoubleVector.zero(SPECIES);
        DoubleVector s01 = DoubleVector.zero(SPECIES);
        DoubleVector s02 = DoubleVector.zero(SPECIES);
        DoubleVector s11 = DoubleVector.zero(SPECIES);
        DoubleVector s22 = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector weight = fromArray(SPECIES, weights, i);
            DoubleVector half = weight.mul(HALF);
            DoubleVector spread = fromArray(SPECIES, dustVariance, i);
            DoubleVector a0 = fromArray(SPECIES, v0, i);
            DoubleVector a1 = fromArray(SPECIES, v1, i);
            DoubleVector a2 = fromArray(SPECIES, v2, i);
            DoubleVector d0 = fromArray(SPECIES, ia.e0, i);
            DoubleVector d1 = fromArray(SPECIES, ia.e1, i);
            DoubleVector d2 = fromArray(SPECIES, ia.e2, i);
            DoubleVector first = spread.mul(d0);
            s00 = a0.fma(a0, first.mul(d0))
                    .sub(fromArray(SPECIES, ia.i00, i))
                    .fma(half, s00.add(fromArray(SPECIES, bySigmaSquared, i)));
            s01 = a0.fma(a1, first.mul(d1)).sub(fromArray(SPECIES, ia.i01, i)).fma(weight, s01);
            s02 = a0.fma(a2, first.mul(d2)).sub(fromArray(SPECIES, ia.i02, i)).fma(weight, s02);
            s11 = a1.fma(a1, spread.mul(d1).mul(d1))
                    .sub(fromArray(SPECIES, ia.i11, i))
                    .fma(half, s11);
            s22 = a2.fma(a2, spread.mul(d2).mul(d2))
                    .sub(fromArray(SPECIES, ia.i22, i))
                    .fma(half, s22);
        }
        s00.intoArray(lanes, VectorSums.at(Scores.S00));
        s01.intoArray(lanes, VectorSums.at(Scores.S01));
        s02.intoArray(lanes, VectorSums.at(Scores.S02));
        s11.intoArray(lanes, VectorSums.at(Scores.S11));
        s22.intoArray(lanes, VectorSums.at(Scores.S22));
    }

    private void addUpMeans(PopulationMixture model, Block block, double[] weights, double[] byModulus, int end) {
        double[] z = block.column(SaltLayout.Z);
        double[] host = block.column(SaltLayout.HOST);
        DoubleVector minusAlpha = broadcast(SPECIES, -model.alpha);
        DoubleVector beta = broadcast(SPECIES, model.beta);
        DoubleVector withX1 = DoubleVector.zero(SPECIES);
        DoubleVector withC = DoubleVector.zero(SPECIES);
        DoubleVector withHost = DoubleVector.zero(SPECIES);
        DoubleVector slope = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector weight = fromArray(SPECIES, weights, i);
            DoubleVector magnitude = fromArray(SPECIES, byMagnitude, i);
            DoubleVector stretch = magnitude.fma(minusAlpha, weight.mul(fromArray(SPECIES, v1, i)));
            stretch.intoArray(byX1, i);
            magnitude.fma(beta, weight.mul(fromArray(SPECIES, v2, i))).intoArray(byC, i);
            magnitude.add(fromArray(SPECIES, byModulus, i)).intoArray(byModulus, i);
            withX1 = magnitude.fma(fromArray(SPECIES, ia.x1Mean, i), withX1);
            withC = magnitude.fma(fromArray(SPECIES, ia.cMean, i), withC);
            withHost = magnitude.fma(fromArray(SPECIES, host, i), withHost);
            slope = stretch.fma(fromArray(SPECIES, z, i), slope);
        }
        withX1.intoArray(lanes, VectorSums.at(Scores.MAGNITUDE_X1));
        withC.intoArray(lanes, VectorSums.at(Scores.MAGNITUDE_C));
        withHost.intoArray(lanes, VectorSums.at(Scores.MAGNITUDE_HOST));
        slope.intoArray(lanes, VectorSums.at(Scores.X1_SLOPE));
    }

    /** What selection by colour adds to the sums of the covariance and to each object's derivative by its mean colour. */
    private void addUpColourTerm(Block block, int end) {
        double[] c = block.column(SaltLayout.C);
        DoubleVector s02 = fromArray(SPECIES, lanes, VectorSums.at(Scores.S02));
        DoubleVector s22 = fromArray(SPECIES, lanes, VectorSums.at(Scores.S22));
        for (int i = 0; i < end; i += LANES) {
            DoubleVector kappa = fromArray(SPECIES, ia.kappa, i);
            DoubleVector ofVariance = fromArray(SPECIES, bySigmaSquared, i);
            DoubleVector twice = ofVariance.add(ofVariance);
            DoubleVector ofMean = fromArray(SPECIES, bySelectedMean, i);
            s02 = twice.fma(kappa, s02);
            s22 = ofVariance.mul(kappa).fma(kappa, s22);
            ofMean.fma(kappa, fromArray(SPECIES, byC, i)).intoArray(byC, i);
            DoubleVector throughK = fromArray(SPECIES, byLogK, i).mul(fromArray(SPECIES, ia.inverseSelectedLaw, i));
            ofMean.fma(fromArray(SPECIES, ia.cMean, i), twice.fma(fromArray(SPECIES, ia.cWithSelected, i), throughK))
                    .sub(fromArray(SPECIES, hazards, i).mul(fromArray(SPECIES, c, i)))
                    .intoArray(byKappa, i);
        }
        s02.intoArray(lanes, VectorSums.at(Scores.S02));
        s22.intoArray(lanes, VectorSums.at(Scores.S22));
    }

    private void addUpDust(Block block, int end) {
        double[] hosts = block.column(SaltLayout.HOST);
        DoubleVector law = DoubleVector.zero(SPECIES);
        DoubleVector lawStep = DoubleVector.zero(SPECIES);
        DoubleVector tau = DoubleVector.zero(SPECIES);
        DoubleVector tauStep = DoubleVector.zero(SPECIES);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector host = fromArray(SPECIES, hosts, i);
            DoubleVector throughK = fromArray(SPECIES, byLogK, i);
            DoubleVector share = fromArray(SPECIES, ia.dustLaw, i).mul(fromArray(SPECIES, ia.inverseSelectedLaw, i));
            DoubleVector ofLaw = throughK.fma(share, fromArray(SPECIES, byLogDustLaw, i));
            DoubleVector ofTau = fromArray(SPECIES, byLogTau, i).add(throughK);
            law = law.add(ofLaw);
            lawStep = ofLaw.fma(host, lawStep);
            tau = tau.add(ofTau);
            tauStep = ofTau.fma(host, tauStep);
        }
        law.intoArray(lanes, VectorSums.at(Scores.LOG_DUST_LAW));
        lawStep.intoArray(lanes, VectorSums.at(Scores.DUST_LAW_STEP));
        tau.intoArray(lanes, VectorSums.at(Scores.LOG_TAU));
        tauStep.intoArray(lanes, VectorSums.at(Scores.TAU_STEP));
    }
}
