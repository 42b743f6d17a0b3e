package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;

/**
 * An object as a point on the Hubble diagram, which is how the distance likelihood sees it.
 *
 * @param abscissa its redshift on the axis of a {@link DistanceCurve}
 * @param excess its bias-corrected distance modulus less that of Hubble's law
 * @param variance of the modulus, without intrinsic scatter
 */
public record Supernova(double z, double abscissa, double excess, double variance, double pIa) implements FittedObject {
    /** (0.1 mmag)²: keeps the likelihood finite for an object that claims no error at all. */
    @Internal
    public static final double LEAST_VARIANCE = 1e-8;

    public static Supernova of(double z, double zHel, double mu, double variance, double pIa) {
        return new Supernova(
                z,
                DistanceCurve.abscissa(z),
                mu - Cosmology.hubbleLawModulus(z, zHel),
                Math.max(variance, LEAST_VARIANCE),
                pIa);
    }

    @Internal
    public Supernova fainterBy(double magnitudes) {
        return new Supernova(z, abscissa, excess + magnitudes, variance, pIa);
    }
}
