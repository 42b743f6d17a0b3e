package io.beamsstream.model.population;

import static io.beamsstream.model.population.VectorIaTerms.column;

import io.beamsstream.model.columns.Block;
import io.beamsstream.model.redshift.RedshiftPrior;
import io.beamsstream.model.vector.VectorLoops;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/** {@link NodeTerms} on the Vector API. Blocks and objects that have no nodes go to the kernel for known redshifts. */
final class VectorNodeKernel implements PopulationKernel {
    private static final int LANES = DoubleVector.SPECIES_PREFERRED.length();

    /** One kind of node. A node's term is {@code factor × exp(exponent) / √(2π)}, times its host's factor. */
    private static final class Terms {
        final double[][] moved = {column(), column(), column(), column(), column()};
        final double[] minusModulus = column();
        final double[] factor = column();
        final double[] exponent = column();

        /** What the redshift's distribution and shift have added to the exponent. */
        final double[] added = column();

        /** The term, on the scale of its object's greatest exponent. */
        final double[] scaled = column();

        /** Its part of its object's likelihood. */
        final double[] weights = column();
    }

    private final VectorPopulationKernel known = new VectorPopulationKernel();
    private final Terms asIa = new Terms();
    private final Terms asContaminant = new Terms();

    /** By object. */
    private final double[] totals = column();

    private final double[] greatest = column();
    private final double[] divisors = column();

    /** By node. */
    private final double[] nodeTotals = column();

    private final double[] nodeExponents = column();
    private final double[] unused = column();
    private final double[] byModulus = column();
    private final double[][] byObservable = {column(), column(), column(), column()};

    @Override
    public double logLikelihood(PopulationMixture model, Block block, @Nullable Scores scores) {
        if (!block.hasAttachments()) {
            return known.logLikelihood(model, block, scores);
        }
        NodeBlocks parts = block.derived(NodeBlocks.class, original -> new NodeBlocks(original, LANES));
        double[][] wanted = scores == null ? null : scores.byObservable;
        if (scores != null && wanted != null) {
            scores.clearObservables(0, block.size());
            scores.byObservable = byObservable;
        }
        double sum = known.logLikelihood(model, parts.fixed.following(block, asIa.moved), scores);
        addToOrigins(parts.fixed, wanted);
        for (NodeBlocks.Group group : parts.groups) {
            Block ia = group.asIa().following(block, asIa.moved);
            Block others = group.asContaminant().following(block, asContaminant.moved);
            double[] moves = block.column(SaltLayout.REDSHIFT_MOVE);
            evaluateIa(model, ia);
            evaluateContaminants(model, others);
            sum += addUp(model, group, moves);
            if (scores != null) {
                differentiateIa(model, group, ia, moves, scores);
                addToOrigins(group.asIa(), wanted);
                differentiateContaminants(model, group.asContaminant(), others, moves, scores);
                addToOrigins(group.asContaminant(), wanted);
            }
        }
        return sum;
    }

    private void evaluateIa(PopulationMixture model, Block nodes) {
        VectorPopulationKernel.findMinusModulus(model, nodes, asIa.minusModulus, nodes.size());
        known.ia.evaluate(model, nodes, asIa.minusModulus, asIa.factor, asIa.exponent, nodes.size());
    }

    private void evaluateContaminants(PopulationMixture model, Block nodes) {
        int end = nodes.size();
        VectorPopulationKernel.findMinusModulus(model, nodes, asContaminant.minusModulus, end);
        for (int k = 0; k < model.contaminants.length; k++) {
            VectorContaminantTerms population = known.contaminants[k];
            population.evaluate(model, model.contaminants[k], nodes, asContaminant.minusModulus, end);
            if (k == 0) {
                System.arraycopy(population.factor, 0, asContaminant.factor, 0, end);
                System.arraycopy(population.exponent, 0, asContaminant.exponent, 0, end);
            } else {
                VectorLoops.addComponent(
                        asContaminant.factor, asContaminant.exponent, population.factor, population.exponent, end);
            }
        }
    }

    private double addUp(PopulationMixture model, NodeBlocks.Group group, double[] moves) {
        double[] pIa = group.pIa();
        Arrays.fill(greatest, 0, pIa.length, Double.NEGATIVE_INFINITY);
        Arrays.fill(totals, 0, pIa.length, 0);
        weigh(model.redshifts, group.asIa(), asIa, moves);
        weigh(model.redshifts, group.asContaminant(), asContaminant, moves);
        addToTotals(model.redshifts, group.asIa(), asIa);
        addToTotals(model.redshifts, group.asContaminant(), asContaminant);
        for (int object = 0; object < pIa.length; object++) {
            double denominator = 1 - pIa[object] + model.oddsScale * pIa[object];
            divisors[object] = denominator * denominator;
        }
        // The last vector is filled with likelihoods of one.
        int end = (pIa.length + LANES - 1) / LANES * LANES;
        Arrays.fill(totals, pIa.length, end, 1);
        Arrays.fill(greatest, pIa.length, end, 0);
        Arrays.fill(divisors, pIa.length, end, 1 / (2 * Math.PI));
        return VectorLoops.sumOfLogs(totals, greatest, divisors, end);
    }

    private void weigh(RedshiftPrior prior, NodeBlocks.Nodes nodes, Terms terms, double[] moves) {
        int[] owners = nodes.owners;
        for (int row = 0; row < owners.length; row++) {
            double move = moves[nodes.origins[row]];
            double added = prior.logDensity(nodes.positions[row])
                    + move * (nodes.slopes[row] - move * nodes.curvatures[row] / 2);
            double exponent = terms.exponent[row] + added;
            terms.added[row] = added;
            terms.exponent[row] = exponent;
            greatest[owners[row]] = Math.max(greatest[owners[row]], exponent);
        }
    }

    private void addToTotals(RedshiftPrior prior, NodeBlocks.Nodes nodes, Terms terms) {
        int[] owners = nodes.owners;
        for (int row = 0; row < owners.length; row++) {
            nodeExponents[row] = greatest[owners[row]];
        }
        Arrays.fill(terms.scaled, 0, owners.length, 0);
        VectorLoops.addComponent(terms.scaled, nodeExponents, terms.factor, terms.exponent, owners.length);
        for (int row = 0; row < owners.length; row++) {
            totals[owners[row]] += terms.scaled[row] * prior.hostFactor(nodes.rightShares[row]);
        }
    }

    /** Sets each node's weight and its derivative by the redshift's move, and adds to the redshift's scores. Returns the weights' sum. */
    private double findWeights(
            RedshiftPrior prior, NodeBlocks.Nodes nodes, Terms terms, double[] moves, Scores scores) {
        double[] byMove = byObservable[SaltObservables.Z];
        double sum = 0;
        for (int row = 0; row < nodes.owners.length; row++) {
            double share = terms.scaled[row] / totals[nodes.owners[row]];
            double weight = share * prior.hostFactor(nodes.rightShares[row]);
            scores.redshifts.add(nodes.positions[row], nodes.rightShares[row], share);
            terms.weights[row] = weight;
            byMove[row] = weight * (nodes.slopes[row] - moves[nodes.origins[row]] * nodes.curvatures[row]);
            sum += weight;
        }
        return sum;
    }

    private void differentiateIa(
            PopulationMixture model, NodeBlocks.Group group, Block block, double[] moves, Scores scores) {
        int end = block.size();
        double byLogOdds = findWeights(model.redshifts, group.asIa(), asIa, moves, scores);
        for (double p : group.pIa()) {
            byLogOdds -= model.oddsScale * p / (1 - p + model.oddsScale * p);
        }
        scores.sums[Scores.LOG_ODDS] += byLogOdds;
        Arrays.fill(byModulus, 0, end, 0);
        known.iaScores.evaluate(model, block, asIa.weights, byModulus, scores, end);
        known.finishSums(model, block, byModulus, scores, end);
        if (scores.byObservable != null) {
            known.iaScores.setObservableScores(asIa.weights, byObservable, end);
        }
    }

    private void differentiateContaminants(
            PopulationMixture model, NodeBlocks.Nodes nodes, Block block, double[] moves, Scores scores) {
        int end = block.size();
        scores.clearObservables(0, end);
        findWeights(model.redshifts, nodes, asContaminant, moves, scores);
        // The total that a population's own term must be divided by to give its weight.
        for (int row = 0; row < end; row++) {
            nodeTotals[row] = totals[nodes.owners[row]] / model.redshifts.hostFactor(nodes.rightShares[row]);
            nodeExponents[row] = greatest[nodes.owners[row]] - asContaminant.added[row];
        }
        Arrays.fill(byModulus, 0, end, 0);
        for (int k = 0; k < model.contaminants.length; k++) {
            VectorContaminantTerms population = known.contaminants[k];
            population.differentiate(
                    model.contaminants[k],
                    Scores.ofPopulation(k),
                    block,
                    nodeTotals,
                    nodeExponents,
                    unused,
                    byModulus,
                    known.sums,
                    end);
            if (scores.byObservable != null) {
                population.addObservableScores(model.likelihood.standardisation, byObservable, end);
            }
        }
        known.finishSums(model, block, byModulus, scores, end);
    }

    private void addToOrigins(NodeBlocks.Rows rows, double @Nullable [][] wanted) {
        for (int observable = 0; wanted != null && observable < byObservable.length; observable++) {
            for (int row = 0; row < rows.origins.length; row++) {
                wanted[observable][rows.origins[row]] += byObservable[observable][row];
            }
        }
    }
}
