package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.SkyFacts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What is known of an object, under our own names. A number that is not known is NaN. */
final class Facts {
    String id = "";
    String survey = "";
    String hostId = "";
    StatedRedshift redshift = StatedRedshift.NONE;
    double mwebv = Double.NaN;
    double peakGuess = Double.NaN;

    /** Whether there was a place for the dust, so that its absence is a gap and not a choice. */
    boolean offersDust;

    /** Whether the fluxes are already corrected for the dust. */
    boolean dereddened;

    /** Whether its header says that the dust is from the map of Schlegel et al., which is 16% too high. */
    boolean unscaledDust;

    /** SNANA takes the dust from its map where a header has zero. */
    boolean zeroDustIsUnknown;

    /** Whether its file is from before SNANA changed the sign of VPEC. */
    boolean oldVelocitySign;

    final Map<String, String> others = new LinkedHashMap<>();

    Facts copy() {
        return new Facts().completedBy(this);
    }

    /** Takes from another source whatever this one lacks. A redshift's error, kind and quantiles go with that redshift. */
    Facts completedBy(Facts other) {
        id = id.isEmpty() ? other.id : id;
        survey = survey.isEmpty() ? other.survey : survey;
        hostId = hostId.isEmpty() ? other.hostId : hostId;
        boolean replaced = redshift.replaces(other.redshift);
        boolean wasPhotometric = "photometric".equals(other.others.get(Field.Z_KIND.toString()));
        // SNANA's overrides give a redshift and its error in separate files.
        redshift = redshift.over(
                other.redshift,
                !replaced || (redshift.beforeVelocity() && !wasPhotometric) || Double.isNaN(redshift.z()));
        unscaledDust |= Double.isNaN(mwebv) && other.unscaledDust;
        zeroDustIsUnknown |= Double.isNaN(mwebv) && other.zeroDustIsUnknown;
        mwebv = Double.isNaN(mwebv) ? other.mwebv : mwebv;
        peakGuess = Double.isNaN(peakGuess) ? other.peakGuess : peakGuess;
        offersDust |= other.offersDust;
        dereddened |= other.dereddened;
        oldVelocitySign |= other.oldVelocitySign;
        Set<String> held = others.keySet().stream().map(Facts::meaning).collect(Collectors.toSet());
        other.others.forEach((name, value) -> {
            if (!held.contains(meaning(name)) && !(replaced && describesRedshift(name))) {
                others.put(name, value);
            }
        });
        return this;
    }

    /** Its redshift is then the one for the Hubble diagram. The result is the velocity that has corrected it. */
    double correctForVelocity() {
        double velocity = redshift.appliedVelocity();
        redshift = StatedRedshift.NONE.with(redshift.corrected(), redshift.correctedError(), redshift.zHel());
        return velocity;
    }

    /** @param strict whether an impossible position is an error. Otherwise it is no position, as in a table of fits */
    SkyFacts toSkyFacts(boolean strict) {
        List<String> cells = List.copyOf(others.values());
        SkyFacts own;
        try {
            own = new SkyColumns(List.copyOf(others.keySet())).read(column -> column < 0 ? "" : cells.get(column));
        } catch (IllegalArgumentException impossible) {
            if (strict) {
                throw new IllegalArgumentException(UserText.quote(id) + ": " + impossible.getMessage(), impossible);
            }
            own = new SkyFacts(null, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, false);
        }
        return new SkyFacts(
                own.position(),
                mwebv,
                own.hostLogMass(),
                redshift.z(),
                redshift.zHel(),
                redshift.zErr(),
                own.photometric());
    }

    void take(SkyFacts own, Map<String, String> additions, Matching matching) {
        offersDust |= matching.dust();
        Map<String, String> rest = new LinkedHashMap<>(additions);
        mwebv = taken(rest, Field.MWEBV, mwebv);
        double z = taken(rest, Field.Z, redshift.z());
        double zHel = taken(rest, Field.Z_HEL, redshift.zHel());
        Position position = own.position();
        if (position != null && Double.isNaN(zHel)) {
            zHel = CmbFrame.toHeliocentric(z, position.ra(), position.dec());
        }
        redshift = redshift.with(z, taken(rest, Field.Z_ERR, redshift.zErr()), zHel);
        List<String> names = List.copyOf(others.keySet());
        SkyColumns columns = new SkyColumns(names);
        List<String> cells = columns.completed(List.copyOf(others.values())::get, rest, matching.hosts());
        IntStream.range(0, names.size()).forEach(column -> others.put(names.get(column), cells.get(column)));
        rest.keySet().removeIf(name -> columns.find(name) >= 0);
        others.putAll(rest);
    }

    private static String meaning(String name) {
        int percentile = HostRedshift.percentileOf(name);
        return percentile >= 0 ? "zq" + percentile : Field.normalise(FactsReader.usualName(name));
    }

    private static boolean describesRedshift(String name) {
        return name.equals(Field.Z_KIND.toString()) || HostRedshift.percentileOf(name) >= 0;
    }

    private static double taken(Map<String, String> additions, Field field, double own) {
        String cell = additions.remove(field.toString());
        return cell == null ? own : NumberCells.parse(cell);
    }
}
