package io.beamsstream.lightcurve;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.beamsstream.lightcurve.band.Bandpass;
import io.beamsstream.lightcurve.salt.DustLaw;
import io.beamsstream.lightcurve.salt.SaltModel;

/** Bands that are integrated once on a grid of redshift and Milky Way dust, so that an object needs no integral of its own. */
final class BandGrid {
    /** In ln(1 + z). With these steps a fit of noiseless fluxes gives mB back to a millimagnitude. */
    static final double STEP = 0.01;

    private static final double DUST_STEP = 0.1;

    /** Ten bands at every redshift and three values of dust, in 35 MB. */
    private static final int MOST_KEPT = 4200;

    private record Key(Bandpass band, int node, int dust) {}

    private final LoadingCache<Key, BandModel> models;
    private final DustLaw law;

    BandGrid(SaltModel model) {
        law = model.dust;
        models = Caffeine.newBuilder()
                .maximumSize(MOST_KEPT)
                .executor(Runnable::run)
                .build(key -> new BandModel(model, key.band, redshiftOf(key.node), key.dust * DUST_STEP));
    }

    static double redshiftOf(int node) {
        return Math.expm1(node * STEP);
    }

    static int nodeNear(double zHel) {
        return (int) Math.round(Math.log1p(zHel) / STEP);
    }

    /** Each neighbour is first dimmed by the band's mean extinction, which leaves next to nothing to interpolate. */
    BandModel atNode(Bandpass band, int node, double mwebv) {
        int dust = (int) (mwebv / DUST_STEP);
        double share = mwebv / DUST_STEP - dust;
        double perStep = BandModel.LOG_PER_MAG * DUST_STEP * law.extinction(band.meanWavelength);
        return new BandModel(
                models.get(new Key(band, node, dust)),
                Math.exp(-perStep * share),
                models.get(new Key(band, node, dust + 1)),
                Math.exp(perStep * (1 - share)),
                share);
    }

    BandModel at(Bandpass band, double zHel, double mwebv) {
        double position = Math.log1p(zHel) / STEP;
        int node = (int) position;
        return new BandModel(atNode(band, node, mwebv), 1, atNode(band, node + 1, mwebv), 1, position - node);
    }
}
