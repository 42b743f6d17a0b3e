package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.lightcurve.LightCurve;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Gives a survey's hosts photometric redshifts in place of their spectra. The local subsurvey and confirmed
 * supernovae keep theirs.
 *
 * @param error as a share of 1 + z
 * @param bias likewise
 * @param spectraShare of the other subsurveys' objects, confirmed ones included
 * @param outlierShare of the photometric redshifts, which are far off
 * @param wrongHostShare of the objects, which take the redshift and mass of a galaxy that is not theirs
 */
@Internal
public record PhotometricHosts(
        double error, double bias, double spectraShare, double outlierShare, double wrongHostShare) {
    /** An outlier is off by between these shares of 1 + z. The first is the usual definition. */
    private static final double NEAREST_OUTLIER = 0.15;

    private static final double FARTHEST_OUTLIER = 0.5;
    private static final double LEAST_REDSHIFT = 0.01;

    public PhotometricHosts {
        require(error >= 0.001 && error <= 0.3, "photo-z-error must be from 0.001 to 0.3");
        require(Math.abs(bias) <= error, "photo-z-bias cannot be larger than photo-z-error");
        require(
                DoubleStream.of(spectraShare, outlierShare, wrongHostShare).allMatch(share -> share >= 0 && share <= 1),
                "spectra-share, photo-z-outliers and wrong-hosts must be from 0 to 1");
    }

    /** It has random numbers of its own, so that one seed gives the same supernovae with spectra and without. */
    public Stream<SimulatedObject> appliedTo(Stream<SimulatedObject> survey, long seed) {
        UniformRandomProvider seeds = RandomSource.SPLIT_MIX_64.create(seed);
        return survey.map(object -> observe(object, RandomSource.XO_SHI_RO_256_PP.create(seeds.nextLong())));
    }

    private SimulatedObject observe(SimulatedObject object, UniformRandomProvider random) {
        double confirmedShare = object.subsurvey().confirmedShare();
        if (object.confirmed() != Confirmation.UNCONFIRMED
                || random.nextDouble() * (1 - confirmedShare) < spectraShare - confirmedShare) {
            return object;
        }
        boolean wrongHost = random.nextDouble() < wrongHostShare;
        boolean outlier = random.nextDouble() < outlierShare;
        double host = wrongHost ? object.subsurvey().drawShell(random).drawRedshift(random) : object.z();
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        double z;
        do {
            double miss = outlier
                    ? (random.nextBoolean() ? 1 : -1) * random.nextDouble(NEAREST_OUTLIER, FARTHEST_OUTLIER)
                    : bias + error * gaussian.sample();
            z = host + miss * (1 + host);
        } while (z <= LEAST_REDSHIFT);
        LightCurve curve = object.curve();
        return new SimulatedObject(
                object.id(),
                object.subsurvey(),
                object.position(),
                z,
                error * (1 + z),
                true,
                wrongHost ? Host.draw(random).statedLogMass() : object.hostLogMass(),
                object.pIa(),
                object.confirmed(),
                new LightCurve((1 + z) * (1 + curve.zHel()) / (1 + object.z()) - 1, curve.mwebv(), curve.epochs()),
                object.trueIa(),
                object.trueZ(),
                object.trueMu(),
                object.truePeakMjd(),
                object.trueSalt());
    }
}
