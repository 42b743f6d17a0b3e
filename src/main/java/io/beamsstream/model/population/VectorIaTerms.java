package io.beamsstream.model.population;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import io.beamsstream.model.columns.Block;
import io.beamsstream.model.vector.VectorLoops;
import io.beamsstream.model.vector.VectorNormalCdf;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link IaTerms} for a block, with its letters. The loops are short because the compiler boxes the vectors of a long one. */
final class VectorIaTerms {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final DoubleVector ZERO = broadcast(SPECIES, 0.0);
    private static final DoubleVector ONE = broadcast(SPECIES, 1.0);
    private static final DoubleVector MINUS_HALF = broadcast(SPECIES, -0.5);

    /** Of the density's 1/2π, the part that the kernel's sum of logs does not apply. */
    private static final double NORMALISATION = 1 / Math.sqrt(2 * Math.PI);

    final double[] x1Mean = column();
    final double[] cMean = column();
    final double[] limit = column();
    final double[] width = column();
    final double[] kappa = column();
    final double[] dustLaw = column();
    final double[] inverseTau = column();

    /** The entries of S⁻¹. */
    final double[] i00 = column();

    final double[] i01 = column();
    final double[] i02 = column();
    final double[] i11 = column();
    final double[] i22 = column();

    /** S⁻¹r, and S⁻¹d. */
    final double[] p0 = column();

    final double[] p1 = column();
    final double[] p2 = column();
    final double[] e0 = column();
    final double[] e1 = column();
    final double[] e2 = column();

    final double[] inverseRootA = column();
    final double[] inverseSigma = column();
    final double[] k = column();

    /** 1/(R + κ), and the Gaussian's covariance of c with mB + κc. */
    final double[] inverseSelectedLaw = column();

    final double[] cWithSelected = column();

    /** K, on the scale of Φ(q)'s exponent. */
    final double[] kept = column();

    final VectorNormalCdf ofT = new VectorNormalCdf();
    final VectorNormalCdf ofDepth = new VectorNormalCdf();
    final VectorNormalCdf ofQ = new VectorNormalCdf();

    private final VectorNormalCdf ofQLessK = new VectorNormalCdf();
    private final double[] r0 = column();
    private final double[] r1 = column();
    private final double[] r2 = column();
    private final double[] selectedVariance = column();
    private final double[] i12 = column();
    private final double[] inverseDeterminant = column();
    private final double[] chiSquared = column();
    private final double[] lost = column();
    private final double[] lostExponent = column();

    static double[] column() {
        return new double[Block.CAPACITY];
    }

    /** Sets each object's term as a Ia, with the numerator of P′, to {@code factor × exp(exponent) / √(2π)}. */
    void evaluate(
            PopulationMixture model, Block block, double[] minusModulus, double[] factor, double[] exponent, int end) {
        gather(model, block, end);
        findResiduals(model, block, minusModulus, end);
        invertCovariance(model, block, end);
        findPulls(end);
        findSelection(block, end);
        ofT.evaluate(end);
        ofDepth.evaluate(end);
        ofQ.evaluate(end);
        ofQLessK.evaluate(end);
        findLostToDust(end);
        VectorLoops.addComponent(kept, ofQ.exponent, lost, lostExponent, end);
        combine(model, block, factor, exponent, end);
    }

    private void gather(PopulationMixture model, Block block, int end) {
        double[] subsurveys = block.column(SaltLayout.SUBSURVEY);
        double[] z = block.column(SaltLayout.Z);
        for (int row = 0; row < end; row++) {
            int s = (int) subsurveys[row];
            x1Mean[row] = model.x1Mean[s];
            cMean[row] = model.cMean[s];
            limit[row] = model.limitAt(s, z[row]);
            kappa[row] = model.limitColour[s];
            width[row] = model.width[s];
        }
        double[] hosts = block.column(SaltLayout.HOST);
        byHost(hosts, model.dustLaw[0], model.dustLaw[1], model.dustLaw[2], dustLaw, end);
        byHost(hosts, 1 / model.tau[0], 1 / model.tau[1], 1 / model.tau[2], inverseTau, end);
    }

    private static void byHost(double[] hosts, double light, double unknown, double massive, double[] into, int end) {
        DoubleVector ifLight = broadcast(SPECIES, light);
        DoubleVector ifUnknown = broadcast(SPECIES, unknown);
        DoubleVector ifMassive = broadcast(SPECIES, massive);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector host = fromArray(SPECIES, hosts, i);
            ifUnknown
                    .blend(ifLight, host.lt(ZERO))
                    .blend(ifMassive, ZERO.lt(host))
                    .intoArray(into, i);
        }
    }

    private void findResiduals(PopulationMixture model, Block block, double[] minusModulus, int end) {
        double[] z = block.column(SaltLayout.Z);
        double[] host = block.column(SaltLayout.HOST);
        double[] excess = block.column(SaltLayout.EXCESS);
        double[] x1 = block.column(SaltLayout.X1);
        double[] c = block.column(SaltLayout.C);
        DoubleVector slope = broadcast(SPECIES, model.x1Slope);
        DoubleVector alpha = broadcast(SPECIES, model.alpha);
        DoubleVector minusBeta = broadcast(SPECIES, -model.beta);
        DoubleVector gamma = broadcast(SPECIES, model.gamma);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector stretch = fromArray(SPECIES, z, i).fma(slope, fromArray(SPECIES, x1Mean, i));
            DoubleVector colour = fromArray(SPECIES, cMean, i);
            DoubleVector magnitude = fromArray(SPECIES, excess, i).add(fromArray(SPECIES, minusModulus, i));
            stretch.intoArray(x1Mean, i);
            fromArray(SPECIES, host, i)
                    .fma(gamma, stretch.fma(alpha, colour.fma(minusBeta, magnitude)))
                    .intoArray(r0, i);
            fromArray(SPECIES, x1, i).sub(stretch).intoArray(r1, i);
            fromArray(SPECIES, c, i).sub(colour).intoArray(r2, i);
        }
    }

    private void invertCovariance(PopulationMixture model, Block block, int end) {
        double[] c00 = block.column(SaltLayout.C00);
        double[] c01 = block.column(SaltLayout.C01);
        double[] c02 = block.column(SaltLayout.C02);
        double[] c11 = block.column(SaltLayout.C11);
        double[] c12 = block.column(SaltLayout.C12);
        double[] c22 = block.column(SaltLayout.C22);
        double withX1 = -model.alpha * model.x1Variance;
        double withC = model.beta * model.cVariance;
        DoubleVector add00 = broadcast(SPECIES, model.greyVariance - model.alpha * withX1 + model.beta * withC);
        DoubleVector add01 = broadcast(SPECIES, withX1);
        DoubleVector add02 = broadcast(SPECIES, withC);
        DoubleVector add11 = broadcast(SPECIES, model.x1Variance);
        DoubleVector add22 = broadcast(SPECIES, model.cVariance);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector v00 = fromArray(SPECIES, c00, i).add(add00);
            DoubleVector v01 = fromArray(SPECIES, c01, i).add(add01);
            DoubleVector v02 = fromArray(SPECIES, c02, i).add(add02);
            DoubleVector v11 = fromArray(SPECIES, c11, i).add(add11);
            DoubleVector v12 = fromArray(SPECIES, c12, i);
            DoubleVector v22 = fromArray(SPECIES, c22, i).add(add22);
            DoubleVector a00 = v11.mul(v22).sub(v12.mul(v12));
            DoubleVector a01 = v02.mul(v12).sub(v01.mul(v22));
            DoubleVector a02 = v01.mul(v12).sub(v02.mul(v11));
            DoubleVector scale = ONE.div(v00.fma(a00, v01.fma(a01, v02.mul(a02))));
            DoubleVector term = fromArray(SPECIES, kappa, i);
            DoubleVector withSelected = v22.fma(term, v02);
            withSelected.intoArray(cWithSelected, i);
            withSelected.add(v02).fma(term, v00).intoArray(selectedVariance, i);
            scale.intoArray(inverseDeterminant, i);
            a00.mul(scale).intoArray(i00, i);
            a01.mul(scale).intoArray(i01, i);
            a02.mul(scale).intoArray(i02, i);
            v00.mul(v22).sub(v02.mul(v02)).mul(scale).intoArray(i11, i);
            v01.mul(v02).sub(v00.mul(v12)).mul(scale).intoArray(i12, i);
            v00.mul(v11).sub(v01.mul(v01)).mul(scale).intoArray(i22, i);
        }
    }

    private void findPulls(int end) {
        for (int i = 0; i < end; i += LANES) {
            DoubleVector magnitude = fromArray(SPECIES, r0, i);
            DoubleVector stretch = fromArray(SPECIES, r1, i);
            DoubleVector colour = fromArray(SPECIES, r2, i);
            DoubleVector v00 = fromArray(SPECIES, i00, i);
            DoubleVector v01 = fromArray(SPECIES, i01, i);
            DoubleVector v02 = fromArray(SPECIES, i02, i);
            DoubleVector v12 = fromArray(SPECIES, i12, i);
            DoubleVector v22 = fromArray(SPECIES, i22, i);
            DoubleVector law = fromArray(SPECIES, dustLaw, i);
            DoubleVector pull0 = v00.fma(magnitude, v01.fma(stretch, v02.mul(colour)));
            DoubleVector pull1 = v01.fma(magnitude, fromArray(SPECIES, i11, i).fma(stretch, v12.mul(colour)));
            DoubleVector pull2 = v02.fma(magnitude, v12.fma(stretch, v22.mul(colour)));
            DoubleVector dust0 = v00.fma(law, v02);
            DoubleVector dust2 = v02.fma(law, v22);
            DoubleVector scale = ONE.div(dust0.fma(law, dust2).sqrt());
            pull0.intoArray(p0, i);
            pull1.intoArray(p1, i);
            pull2.intoArray(p2, i);
            dust0.intoArray(e0, i);
            v01.fma(law, v12).intoArray(e1, i);
            dust2.intoArray(e2, i);
            scale.intoArray(inverseRootA, i);
            magnitude.fma(pull0, stretch.fma(pull1, colour.mul(pull2))).intoArray(chiSquared, i);
            pull0.fma(law, pull2)
                    .sub(fromArray(SPECIES, inverseTau, i))
                    .mul(scale)
                    .intoArray(ofT.x, i);
        }
    }

    private void findSelection(Block block, int end) {
        double[] mB = block.column(SaltLayout.MB);
        double[] c = block.column(SaltLayout.C);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector spread = fromArray(SPECIES, width, i);
            DoubleVector term = fromArray(SPECIES, kappa, i);
            DoubleVector law = fromArray(SPECIES, dustLaw, i).add(term);
            DoubleVector margin =
                    fromArray(SPECIES, limit, i).sub(fromArray(SPECIES, c, i).fma(term, fromArray(SPECIES, mB, i)));
            DoubleVector sigma =
                    spread.fma(spread, fromArray(SPECIES, selectedVariance, i)).sqrt();
            // One division serves for three.
            DoubleVector pair = spread.mul(law);
            DoubleVector all = ONE.div(pair.mul(sigma));
            DoubleVector overSigma = all.mul(pair);
            DoubleVector overPair = all.mul(sigma);
            DoubleVector overLaw = overPair.mul(spread);
            DoubleVector q = fromArray(SPECIES, r2, i)
                    .fma(term, margin.add(fromArray(SPECIES, r0, i)))
                    .mul(overSigma);
            DoubleVector ratio = sigma.mul(overLaw).mul(fromArray(SPECIES, inverseTau, i));
            overLaw.intoArray(inverseSelectedLaw, i);
            margin.mul(overPair.mul(law)).intoArray(ofDepth.x, i);
            overSigma.intoArray(inverseSigma, i);
            ratio.intoArray(k, i);
            q.intoArray(ofQ.x, i);
            q.sub(ratio).intoArray(ofQLessK.x, i);
        }
    }

    private void findLostToDust(int end) {
        for (int i = 0; i < end; i += LANES) {
            DoubleVector q = fromArray(SPECIES, ofQ.x, i);
            DoubleVector ratio = fromArray(SPECIES, k, i);
            // Where q < k the exponents of exp(k²/2 − kq) and Φ(q − k) add up to −q²/2, with no cancellation.
            q.mul(q)
                    .mul(MINUS_HALF)
                    .blend(ratio.mul(ratio.mul(0.5).sub(q)), ratio.lt(q))
                    .intoArray(lostExponent, i);
            ZERO.sub(fromArray(SPECIES, ofQLessK.factor, i)).intoArray(lost, i);
            fromArray(SPECIES, ofQ.factor, i).intoArray(kept, i);
        }
    }

    private void combine(PopulationMixture model, Block block, double[] factor, double[] exponent, int end) {
        double[] logPIa = block.column(SaltLayout.LOG_P_IA);
        DoubleVector logOddsScale = broadcast(SPECIES, model.logOddsScale);
        for (int i = 0; i < end; i += LANES) {
            DoubleVector t = fromArray(SPECIES, ofT.x, i);
            DoubleVector gaussian = fromArray(SPECIES, chiSquared, i).sub(ZERO.blend(t.mul(t), ZERO.lt(t)));
            DoubleVector selection = fromArray(SPECIES, ofDepth.exponent, i).sub(fromArray(SPECIES, ofQ.exponent, i));
            gaussian.fma(MINUS_HALF, selection)
                    .add(fromArray(SPECIES, logPIa, i).add(logOddsScale))
                    .intoArray(exponent, i);
            fromArray(SPECIES, inverseDeterminant, i)
                    .sqrt()
                    .mul(fromArray(SPECIES, inverseRootA, i).mul(fromArray(SPECIES, inverseTau, i)))
                    .mul(fromArray(SPECIES, ofT.factor, i).mul(fromArray(SPECIES, ofDepth.factor, i)))
                    .mul(NORMALISATION)
                    .div(fromArray(SPECIES, kept, i))
                    .intoArray(factor, i);
        }
    }
}
