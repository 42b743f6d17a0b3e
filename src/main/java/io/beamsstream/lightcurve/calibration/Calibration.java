package io.beamsstream.lightcurve.calibration;

import io.beamsstream.Internal;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Each band's offset from AB, and the one-sigma errors from which a fitter makes shifts.
 *
 * @param photoZBias the error that all hosts' photometric redshifts share, as a share of 1 + z
 * @param dustScale the error of the Milky Way's E(B-V), as a share of it
 * @param models alternatives to the fitter's own, by name
 */
@Internal
public record Calibration(
        SortedMap<String, Band> bands,
        double dustScale,
        double photoZBias,
        SortedMap<String, Model> models,
        Correlations correlations) {
    public static final Calibration NONE = new Calibration(new TreeMap<>(), 0, 0, new TreeMap<>(), Correlations.NONE);

    public static final String DUST = "mw-dust";
    public static final String PHOTO_Z = "photo-z";

    /**
     * What is known of one band.
     *
     * @param abOffset added to the band's magnitudes to make them AB; null if it was not given
     * @param zeroPoint its error in mag
     * @param wavelength the error of its mean wavelength, in Å
     */
    public record Band(@Nullable Double abOffset, double zeroPoint, double wavelength) {}

    /** Another SALT3 model. The difference that it makes is multiplied by the scale. */
    public record Model(Path folder, double scale) {}

    public static String zeroPointOf(String band) {
        return "zp-" + band;
    }

    public static String wavelengthOf(String band) {
        return "wavelength-" + band;
    }

    public static String modelNamed(String name) {
        return "model-" + name;
    }

    public @Nullable Double abOffset(String band) {
        Band known = bands.get(band);
        return known == null ? null : known.abOffset;
    }

    /** Whether the band lacks the errors that others have, which is more likely a slip than a perfect band. */
    public boolean leavesOut(String band) {
        return !bands.containsKey(band)
                && bands.values().stream().anyMatch(each -> each.zeroPoint > 0 || each.wavelength > 0);
    }

    /** The names of the shifts that it can make. */
    public SortedSet<String> systematics() {
        SortedSet<String> names = new TreeSet<>(dustScale > 0 ? Set.of(DUST) : Set.of());
        if (photoZBias > 0) {
            names.add(PHOTO_Z);
        }
        bands.forEach((name, band) -> {
            if (band.zeroPoint > 0) {
                names.add(zeroPointOf(name));
            }
            if (band.wavelength > 0) {
                names.add(wavelengthOf(name));
            }
        });
        models.keySet().forEach(name -> names.add(modelNamed(name)));
        return names;
    }
}
