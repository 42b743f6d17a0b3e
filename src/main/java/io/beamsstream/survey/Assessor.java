package io.beamsstream.survey;

import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.lightcurve.LightCurveFit;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides whether a dossier makes a detection, and fits its light curve if it might. */
final class Assessor {
    private static final int MIN_EPOCHS = 5;

    /** A change in a fitted value below this share of its error is not worth a revision, nor is one in the error itself. */
    private static final double MATERIAL = 0.02;

    /** Three km/s, a hundredth of a peculiar velocity. */
    private static final double MATERIAL_REDSHIFT = 1e-5;

    /** A measurement, or what stands in its way. */
    record Verdict(@Nullable Measurement measurement, int lacks) {}

    private final AssemblySpec spec;
    private final Consumer<String> warnings;

    Assessor(AssemblySpec spec, Consumer<String> warnings) {
        this.spec = spec;
        this.warnings = warnings;
    }

    /** What can be seen to be missing without a fit. */
    int lacks(Dossier dossier) {
        Dossier.Fact redshift = dossier.fact(Dossier.REDSHIFT);
        boolean usable =
                redshift != null && (!redshift.has("photometric") || redshift.get("zErr") < spec.maxPhotoZError());
        boolean needsFit = dossier.fact(Dossier.DISTANCE) == null;
        return (usable ? 0 : Lack.REDSHIFT.bit)
                | (redshift != null && redshift.has("heliocentric") && dossier.fact(Dossier.POSITION) == null
                        ? Lack.POSITION.bit
                        : 0)
                | (dossier.fact(Dossier.PROBABILITY) == null && dossier.fact(Dossier.CONFIRMED) == null
                        ? Lack.CLASSIFICATION.bit
                        : 0)
                | (needsFit && Double.isNaN(dust(dossier)) ? Lack.DUST.bit : 0)
                | (needsFit && dossier.epochs().size() < MIN_EPOCHS ? Lack.PHOTOMETRY.bit : 0);
    }

    Verdict assess(Dossier dossier) {
        Dossier.Fact redshift = dossier.fact(Dossier.REDSHIFT);
        if (lacks(dossier) != 0 || redshift == null) {
            return new Verdict(null, lacks(dossier));
        }
        Dossier.Fact position = dossier.fact(Dossier.POSITION);
        double z = redshift.get("z");
        double zHel = redshift.has("heliocentric") ? z : redshift.get("zHel");
        if (position != null && redshift.has("heliocentric")) {
            z = CmbFrame.fromHeliocentric(zHel, position.get("ra"), position.get("dec"));
        } else if (Double.isNaN(zHel)) {
            zHel = position == null ? z : CmbFrame.toHeliocentric(z, position.get("ra"), position.get("dec"));
        }
        Dossier.Fact distance = dossier.fact(Dossier.DISTANCE);
        if (distance != null) {
            return new Verdict(measurement(dossier, distance.mjd(), z, zHel, null, Extras.NONE), 0);
        }
        try {
            List<Epoch> epochs = dossier.exposures().stream()
                    .map(epoch -> new Epoch(epoch.mjd(), epoch.band(), epoch.flux(), epoch.fluxErr(), epoch.zp()))
                    .toList();
            LightCurveFit fit = spec.fitter().fit(new LightCurve(zHel, dust(dossier), epochs));
            Extras extras = Extras.of(Map.of(
                    "FITPROB",
                    fit.probability(),
                    "FITCHI2",
                    fit.chiSquared(),
                    "NDOF",
                    (double) fit.degreesOfFreedom(),
                    "PKMJDERR",
                    fit.peakMjdErr(),
                    "MWEBV",
                    fit.mwebv()));
            return fit.failedQualityCut() == null
                    ? new Verdict(measurement(dossier, fit.peakMjd(), z, zHel, fit.salt(), extras), 0)
                    : new Verdict(null, Lack.QUALITY.bit);
        } catch (FitFailure failure) {
            return new Verdict(null, Lack.FIT.bit);
        } catch (IllegalArgumentException noBandpass) {
            warnings.accept(String.valueOf(noBandpass.getMessage()));
            return new Verdict(null, Lack.BANDPASS.bit);
        }
    }

    static boolean differMaterially(Measurement a, Measurement b) {
        SaltFit one = a.salt();
        SaltFit other = b.salt();
        boolean distanceMoved = (one == null || other == null)
                ? Double.compare(a.mu(), b.mu()) != 0 || Double.compare(a.muErr(), b.muErr()) != 0
                : moved(one.x0(), one.x0Err(), other.x0(), other.x0Err())
                        || moved(one.x1(), one.x1Err(), other.x1(), other.x1Err())
                        || moved(one.c(), one.cErr(), other.c(), other.cErr());
        return distanceMoved
                || Math.abs(a.z() - b.z()) > MATERIAL_REDSHIFT
                || Double.compare(a.zErr(), b.zErr()) != 0
                || Double.compare(a.pIa(), b.pIa()) != 0
                || Double.compare(a.hostLogMass(), b.hostLogMass()) != 0
                || a.confirmed() != b.confirmed();
    }

    private static boolean moved(double value, double error, double newValue, double newError) {
        return Math.abs(newValue - value) > MATERIAL * error || Math.abs(newError - error) > MATERIAL * error;
    }

    private double dust(Dossier dossier) {
        return dossier.fact(Dossier.DUST) == null ? spec.defaultMwebv() : dossier.value(Dossier.DUST);
    }

    private static Measurement measurement(
            Dossier dossier, double mjd, double z, double zHel, @Nullable SaltFit salt, Extras extras) {
        Dossier.Fact redshift = dossier.fact(Dossier.REDSHIFT);
        Dossier.Fact distance = dossier.fact(Dossier.DISTANCE);
        double confirmed = dossier.value(Dossier.CONFIRMED);
        return new Measurement(
                mjd,
                z,
                redshift == null ? Double.NaN : redshift.get("zErr"),
                zHel,
                distance == null ? Double.NaN : distance.get("mu"),
                distance == null ? Double.NaN : distance.get("muErr"),
                salt,
                Double.NaN,
                dossier.value(Dossier.PROBABILITY),
                Double.isNaN(confirmed)
                        ? Confirmation.UNCONFIRMED
                        : confirmed == 1 ? Confirmation.IA : Confirmation.NON_IA,
                dossier.value(Dossier.HOST_MASS),
                extras);
    }
}
