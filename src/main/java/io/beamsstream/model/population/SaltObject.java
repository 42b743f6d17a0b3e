package io.beamsstream.model.population;

import io.beamsstream.Internal;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.model.FittedObject;
import java.util.List;

/**
 * A light-curve fit as the population likelihood sees it. Its covariance is in (mB, x1, c).
 *
 * @param subsurvey an index into those declared
 * @param host ½ in a massive host, −½ in a light one, and 0 if the mass is not known
 * @param excess mB less what Hubble's law and the standard absolute magnitude make it
 * @param c00 with the variance that the redshift's error and lensing add
 * @param trippExcess the same as the excess, after Tripp's formula with the analysis's fixed α and β
 * @param trippVariance with the variance that the redshift's error adds
 * @param redshiftMove what systematics have added to the redshift that it was fitted to have
 * @param nodes the redshifts over which its likelihood is summed, or none if its redshift is known. With any, its own z
 *     is its host's, which only puts it in a bin
 */
@Internal
public record SaltObject(
        double z,
        double abscissa,
        int subsurvey,
        double host,
        double pIa,
        double mB,
        double excess,
        double x1,
        double c,
        double c00,
        double c01,
        double c02,
        double c11,
        double c12,
        double c22,
        double trippExcess,
        double trippVariance,
        double redshiftMove,
        List<Node> nodes)
        implements FittedObject {

    /**
     * The object at one redshift, as certainly a Ia or certainly not one.
     *
     * @param logWeight of the sum of its weights with a right host and with a wrong one
     * @param rightShare of that sum
     * @param slope with {@code curvature}, how the log of its weight changes as the fitted redshift moves
     */
    @Internal
    public record Node(SaltObject object, double logWeight, double rightShare, double slope, double curvature) {
        /** A node whose weights are in this ratio is as likely to have a wrong host as a right one, for a usual share of wrong hosts. */
        private static final double USUAL_ODDS = 0.03;

        /** A shift of the redshift moves a Gaussian of the fit's mean and sd, and does nothing where the host is wrong. */
        static Node of(SaltObject object, RedshiftFit.Node given, RedshiftFit fit) {
            double gap = given.logWeightIfWrongHost() - given.logWeight();
            double logSum =
                    Math.max(given.logWeight(), given.logWeightIfWrongHost()) + Math.log1p(Math.exp(-Math.abs(gap)));
            double curvature = 1 / (1 + USUAL_ODDS * Math.exp(gap)) / (fit.sd() * fit.sd());
            return new Node(
                    object.withProbability(given.ia() ? 1 : 0),
                    logSum,
                    1 / (1 + Math.exp(gap)),
                    curvature * (given.z() - fit.mean()),
                    curvature);
        }

        boolean isIa() {
            return object.pIa == 1;
        }
    }

    SaltObject over(double hostZ, List<Node> redshifts) {
        return new SaltObject(
                hostZ,
                abscissa,
                subsurvey,
                host,
                pIa,
                mB,
                excess,
                x1,
                c,
                c00,
                c01,
                c02,
                c11,
                c12,
                c22,
                trippExcess,
                trippVariance,
                redshiftMove,
                redshifts);
    }

    /** With its nodes, after this much has been taken from mB, x1, c, the distance by Tripp's formula, and the redshift. */
    SaltObject less(double magnitude, double stretch, double colour, double tripp, double redshift) {
        List<Node> moved = nodes.stream()
                .map(node -> new Node(
                        node.object.less(magnitude, stretch, colour, tripp, 0),
                        node.logWeight,
                        node.rightShare,
                        node.slope,
                        node.curvature))
                .toList();
        return new SaltObject(
                z,
                abscissa,
                subsurvey,
                host,
                pIa,
                mB - magnitude,
                excess - magnitude,
                x1 - stretch,
                c - colour,
                c00,
                c01,
                c02,
                c11,
                c12,
                c22,
                trippExcess - tripp,
                trippVariance,
                redshiftMove - redshift,
                moved);
    }

    private SaltObject withProbability(double p) {
        return new SaltObject(
                z,
                abscissa,
                subsurvey,
                host,
                p,
                mB,
                excess,
                x1,
                c,
                c00,
                c01,
                c02,
                c11,
                c12,
                c22,
                trippExcess,
                trippVariance,
                redshiftMove,
                nodes);
    }
}
