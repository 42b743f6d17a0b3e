package io.beamsstream.sky;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Provenance;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.CmbFrame;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What an object in a table says of itself, of the things that its position can supply. A number that it lacks is NaN.
 *
 * @param z in the CMB frame
 */
@Internal
public record SkyFacts(
        @Nullable Position position,
        double mwebv,
        double hostLogMass,
        double z,
        double zHel,
        double zErr,
        boolean photometric) {
    /** The columns that a catalogue of galaxies can add. */
    public static final List<String> OF_HOST = List.of(
            HostMatch.ID,
            HostMatch.DISTANCE,
            Field.HOST_LOG_MASS.toString(),
            Field.Z.toString(),
            Field.Z_HEL.toString(),
            Field.Z_ERR.toString(),
            Field.Z_KIND.toString(),
            HostMatch.NEXT_DISTANCE,
            HostMatch.RA,
            HostMatch.DEC);

    /** The cells to add or replace, by column. An object keeps its own dust and host mass, and a redshift that is no worse. */
    public Map<String, String> additions(@Nullable DustMap dust, @Nullable HostMatch host) {
        Map<String, String> cells = new LinkedHashMap<>();
        if (position == null) {
            return cells;
        }
        if (dust != null && Double.isNaN(mwebv) && !Double.isNaN(dust.at(position))) {
            cells.put(Field.MWEBV.toString(), cell(dust.at(position)));
            cells.put(Provenance.DUST_MAP, dust.name());
        }
        if (Double.isNaN(z) && zHel > 0) {
            cells.put(Field.Z.toString(), cell(CmbFrame.fromHeliocentric(zHel, position.ra(), position.dec())));
        }
        if (host != null) {
            new TreeMap<>(host.fields())
                    .forEach((name, value) ->
                            cells.put(name, value instanceof Double number ? cell(number) : value.toString()));
            if (Double.isNaN(hostLogMass) && !Double.isNaN(host.galaxy().logMass())) {
                cells.put(Field.HOST_LOG_MASS.toString(), cell(host.galaxy().logMass()));
            }
            Galaxy.Redshift redshift = host.galaxy().redshift();
            if (redshift != null && (!(z > 0 || zHel > 0) || redshift.displaces(photometric, zErr))) {
                addRedshift(redshift, position, cells);
            }
        }
        return cells;
    }

    /** Whether these additions hold a host's redshift, with which any quantiles of the object's own must go. */
    public static boolean replaceRedshift(Map<String, String> additions) {
        return additions.containsKey(Field.Z_KIND.toString());
    }

    private static void addRedshift(Galaxy.Redshift redshift, Position position, Map<String, String> cells) {
        double z = CmbFrame.fromHeliocentric(redshift.z(), position.ra(), position.dec());
        cells.put(Field.Z.toString(), cell(z));
        cells.put(Field.Z_HEL.toString(), cell(redshift.z()));
        cells.put(Field.Z_ERR.toString(), cell(redshift.error()));
        cells.put(Field.Z_KIND.toString(), redshift.photometric() ? "photometric" : "spectroscopic");
        List<Double> quantiles = redshift.quantiles();
        for (int i = 0; i < quantiles.size(); i++) {
            cells.put(
                    String.format(Locale.ROOT, "zQ%03d", Math.round(100.0 * i / (quantiles.size() - 1))),
                    cell((1 + quantiles.get(i)) * (1 + z) / (1 + redshift.z()) - 1));
        }
    }

    private static String cell(double value) {
        return Double.isNaN(value)
                ? ""
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
