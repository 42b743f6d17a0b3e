package io.beamsstream.model.population;

import io.beamsstream.Internal;
import io.beamsstream.model.FittedObject;

/**
 * A light-curve fit as the population likelihood sees it. Its covariance is in (mB, x1, c).
 *
 * @param subsurvey an index into those declared
 * @param host ½ in a massive host, −½ in a light one, and 0 if the mass is not known
 * @param excess mB less what Hubble's law and the standard absolute magnitude make it
 * @param c00 with the variance that the redshift's error and lensing add
 * @param trippExcess the same as the excess, after Tripp's formula with the analysis's fixed α and β
 * @param trippVariance with the variance that the redshift's error adds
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
        double trippVariance)
        implements FittedObject {}
