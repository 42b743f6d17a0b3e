package io.beamsstream.lightcurve;

import io.beamsstream.lightcurve.grid.Curve;
import java.nio.file.Path;
import java.util.Arrays;
import org.hipparchus.util.MathArrays;

/** A filter's transmission for a detector that counts photons. Wavelengths are in Å. */
final class Bandpass {
    /** 3631 Jy times the speed of light, in erg Å/s/cm²: the AB spectrum is this over wavelength squared. */
    private static final double AB_SPECTRUM = 3.631e-20 * 2.99792458e18;

    /** Optical and near-infrared bands centre above this in Å, and below it in nm. */
    private static final double LARGEST_IN_NANOMETRES = 2500;

    /** Files pad their bands with zeros and leaks; this share of the photons is left out at each end. */
    private static final double WING = 1e-5;

    final String name;
    final double meanWavelength;
    final double bluest;
    final double reddest;

    private final Curve curve;
    private final Curve transmitted;
    private final Curve photons;
    private final double abPhotons;

    static Bandpass read(String name, Path file) {
        Curve raw = Curve.read(file);
        double[] transmission =
                Arrays.stream(raw.ys).map(value -> Math.max(value, 0)).toArray();
        double centre = meanOf(new Curve(raw.xs, transmission));
        if (!(raw.xs[0] > 0 && centre > 0)) {
            throw new IllegalArgumentException(file + ": needs positive wavelengths, and some transmission");
        }
        double scale = centre < LARGEST_IN_NANOMETRES ? 10 : 1;
        double[] wavelengths = MathArrays.scale(scale, raw.xs);
        return new Bandpass(name, new Curve(wavelengths, transmission), scale * centre);
    }

    private Bandpass(String name, Curve curve, double meanWavelength) {
        this.name = name;
        this.curve = curve;
        this.meanWavelength = meanWavelength;
        transmitted = curve.integral(0);
        photons = curve.integral(1);
        abPhotons = AB_SPECTRUM * curve.integral(-1).last();
        Curve inverse = new Curve(photons.ys, photons.xs);
        bluest = inverse.at(WING * photons.last());
        reddest = inverse.at((1 - WING) * photons.last());
    }

    /** The whole curve, this much redder. */
    Bandpass movedBy(double angstroms) {
        double[] wavelengths = Arrays.stream(curve.xs)
                .map(wavelength -> wavelength + angstroms)
                .toArray();
        return new Bandpass(name, new Curve(wavelengths, curve.ys), meanWavelength + angstroms);
    }

    /** The flux, relative to AB magnitude zero, of a spectrum that is 1 erg/s/cm²/Å in this range and zero elsewhere. */
    double response(double from, double to) {
        return (photons.at(to) - photons.at(from)) / abPhotons;
    }

    /** The share of the transmission that lies in this range. */
    double share(double from, double to) {
        return (transmitted.at(to) - transmitted.at(from)) / transmitted.last();
    }

    private static double meanOf(Curve curve) {
        return curve.integral(1).last() / curve.integral(0).last();
    }
}
