package io.beamsstream.lightcurve.band;

import io.beamsstream.Internal;
import io.beamsstream.lightcurve.grid.Curve;
import java.nio.file.Path;
import java.util.Arrays;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** A filter's transmission for a detector that counts photons, with its magnitude system. Wavelengths are in Å. */
@Internal
public final class Bandpass {
    public static final String AB = "ab";

    /** 3631 Jy times the speed of light, in erg Å/s/cm²: the AB spectrum is this over wavelength squared. */
    private static final double AB_SPECTRUM = 3.631e-20 * 2.99792458e18;

    /** Optical and near-infrared bands centre above this in Å, and below it in nm. */
    private static final double LARGEST_IN_NANOMETRES = 2500;

    /** Files pad their bands with zeros and leaks; this share of the photons is left out at each end. */
    private static final double WING = 1e-5;

    /**
     * A magnitude system.
     *
     * @param primary the name of its standard, in lower case
     * @param offset a source's magnitude in it, less its AB magnitude
     * @param spectrum of the standard, on any scale; null for AB, or if it is not known
     */
    record MagnitudeSystem(
            String primary, double offset, @Nullable Curve spectrum) {
        static final MagnitudeSystem PLAIN = new MagnitudeSystem(AB, 0, null);
    }

    /** As its own file calls it. */
    public final String name;

    public final double meanWavelength;
    public final double bluest;
    public final double reddest;

    private final MagnitudeSystem system;
    private final Curve curve;
    private final Curve transmitted;
    private final Curve photons;
    private final double zeroPhotons;

    static Bandpass read(String name, Path file) {
        Curve raw = Curve.read(file);
        Bandpass band = of(name, raw, MagnitudeSystem.PLAIN, file.toString());
        return band.meanWavelength < LARGEST_IN_NANOMETRES
                ? new Bandpass(name, new Curve(MathArrays.scale(10, raw.xs), band.curve.ys), band.system)
                : band;
    }

    static Bandpass of(String name, Curve raw, MagnitudeSystem system, String source) {
        Curve curve = new Curve(
                raw.xs, Arrays.stream(raw.ys).map(value -> Math.max(value, 0)).toArray());
        if (!(raw.xs[0] > 0 && meanOf(curve) > 0)) {
            throw new IllegalArgumentException(source + ": needs positive wavelengths, and some transmission");
        }
        return new Bandpass(name, curve, system);
    }

    private Bandpass(String name, Curve curve, MagnitudeSystem system) {
        this.name = name;
        this.curve = curve;
        this.system = system;
        meanWavelength = meanOf(curve);
        transmitted = curve.integral(0);
        photons = curve.integral(1);
        zeroPhotons = AB_SPECTRUM * curve.integral(-1).last() * Math.pow(10, 0.4 * system.offset);
        Curve inverse = new Curve(photons.ys, photons.xs);
        bluest = inverse.at(WING * photons.last());
        reddest = inverse.at((1 - WING) * photons.last());
    }

    public String primary() {
        return system.primary;
    }

    /** The whole curve this much redder, and its standard's magnitude this much fainter. */
    public Bandpass shifted(double angstroms, double magnitudes) {
        Curve moved = new Curve(
                Arrays.stream(curve.xs)
                        .map(wavelength -> wavelength + angstroms)
                        .toArray(),
                curve.ys);
        // The standard keeps its magnitude in this system, and changes its AB magnitude.
        double offset = system.offset + magnitudes + 2.5 * Math.log10(standardFlux(moved) / standardFlux(curve));
        return new Bandpass(name, moved, new MagnitudeSystem(system.primary, offset, system.spectrum));
    }

    /** The flux, relative to magnitude zero, of a spectrum that is 1 erg/s/cm²/Å in this range and zero elsewhere. */
    public double response(double from, double to) {
        return (photons.at(to) - photons.at(from)) / zeroPhotons;
    }

    /** The share of the transmission that lies in this range. */
    public double share(double from, double to) {
        return (transmitted.at(to) - transmitted.at(from)) / transmitted.last();
    }

    /** Relative to an AB source's, up to a constant. */
    private double standardFlux(Curve band) {
        Curve spectrum = system.spectrum;
        if (spectrum == null) {
            return 1;
        }
        double[] passed = new double[band.xs.length];
        Arrays.setAll(passed, i -> band.ys[i] * spectrum.at(band.xs[i]));
        double flux = new Curve(band.xs, passed).integral(1).last()
                / band.integral(-1).last();
        return flux > 0 ? flux : 1;
    }

    private static double meanOf(Curve curve) {
        return curve.integral(1).last() / curve.integral(0).last();
    }
}
