package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.SkyFacts;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a row or a header says of an object, under our own names. Empty cells and sentinels say nothing. */
final class Facts {
    /** SNANA's REDSHIFT_FINAL is in the CMB frame, before the correction for the peculiar velocity. */
    private static final List<String> BEFORE_VELOCITY = List.of("REDSHIFT_FINAL", "REDSHIFT_CMB");

    private static final double MAX_EBV = 10;

    /** Those that a fit reads. */
    private static final List<Field> OWN =
            List.of(Field.ID, Field.SURVEY, Field.Z, Field.Z_ERR, Field.Z_HEL, Field.MWEBV);

    /** Of a header's many keys, those that a later step reads or a user may want to cut on, each with its names. */
    private static final Map<String, List<String>> KEPT =
            new TreeMap<>(Map.of("SNTYPE", List.of("SNTYPE"), "VPECERR", List.of("VPEC_ERR")));

    static {
        Field.LOADED.stream()
                .filter(field -> !OWN.contains(field))
                .forEach(field -> KEPT.put(field.aliases().get(0), field.headerNames()));
    }

    String id = "";
    String survey = "";
    double z = Double.NaN;
    double zErr = Double.NaN;
    double zHel = Double.NaN;
    double mwebv = Double.NaN;

    /** Whether there was a place for the dust, so that its absence is a gap and not a choice. */
    boolean offersDust;

    final Map<String, String> others = new LinkedHashMap<>();

    /** Reads the rows of one table, or one header as a row. */
    static final class Reader {
        private final List<String> names;
        private final Map<String, Integer> own = new HashMap<>();
        private final Map<String, Integer> kept = new LinkedHashMap<>();
        private final int velocity;
        private final int velocityErr;
        private final NumberCells numbers = new NumberCells();

        /** @param keepsAll whether every other column is kept, as for the user's own table of objects */
        Reader(List<String> names, boolean keepsAll) {
            this.names = names;
            OWN.forEach(field -> own.put(field.toString(), find(field.headerNames())));
            int z = column("z");
            boolean beforeVelocity = z >= 0 && z == find(BEFORE_VELOCITY);
            velocity = beforeVelocity ? find(List.of("VPEC")) : -1;
            velocityErr = beforeVelocity ? find(List.of("VPEC_ERR")) : -1;
            if (keepsAll) {
                IntStream.range(0, names.size())
                        .filter(column -> !own.containsValue(column))
                        .forEach(column -> kept.putIfAbsent(names.get(column), column));
            } else {
                KEPT.forEach((name, aliases) -> kept.put(name, find(aliases)));
                kept.values().removeIf(column -> column < 0);
                IntStream.range(0, names.size())
                        .filter(column -> HostRedshift.percentileOf(names.get(column)) >= 0)
                        .forEach(column -> kept.put(names.get(column), column));
            }
        }

        int column(String fact) {
            return own.getOrDefault(fact, -1);
        }

        /** @param line is where the cells are, or 0 for a header */
        Facts read(long line, IntFunction<String> cells) throws TableException {
            Facts facts = new Facts();
            facts.id = column("id") < 0 ? "" : cells.apply(column("id"));
            facts.survey = column("survey") < 0 ? "" : cells.apply(column("survey"));
            facts.z = number(line, cells, column("z"));
            facts.zErr = number(line, cells, column("zErr"));
            facts.zHel = number(line, cells, column("zHel"));
            facts.mwebv = number(line, cells, column("mwebv"));
            facts.offersDust = column("mwebv") >= 0;
            if (facts.mwebv < 0 || facts.mwebv > MAX_EBV) {
                throw unexpected(line, cells, column("mwebv"), "an E(B-V) from 0 to 10");
            }
            facts.correctFor(number(line, cells, velocity), number(line, cells, velocityErr));
            kept.forEach((name, column) -> facts.others.put(name, cells.apply(column)));
            return facts;
        }

        private double number(long line, IntFunction<String> cells, int column) throws TableException {
            if (column < 0 || NumberCells.isEmpty(cells.apply(column))) {
                return Double.NaN;
            }
            double value = numbers.read(line, cells.apply(column));
            if (!Double.isFinite(value)) {
                throw unexpected(line, cells, column, "a finite number");
            }
            return Sentinels.isSentinel(value) ? Double.NaN : value;
        }

        private TableException unexpected(long line, IntFunction<String> cells, int column, String wanted) {
            return new TableException("%s: %s is %s, not %s"
                    .formatted(
                            line == 0 ? "the header" : "line " + line,
                            UserText.printable(names.get(column)),
                            UserText.quote(cells.apply(column)),
                            wanted));
        }

        private int find(List<String> aliases) {
            return ColumnNames.find(names, aliases.stream());
        }
    }

    static Facts ofHeader(Map<String, String> keys) throws TableException {
        Facts facts = new Reader(List.copyOf(keys.keySet()), false).read(0, List.copyOf(keys.values())::get);
        // SNANA writes SURVEY(SUBSURVEY).
        Matcher parts = Pattern.compile("(.+)\\((.+)\\)").matcher(facts.survey);
        if (parts.matches()) {
            facts.survey = parts.group(1);
            facts.others.putIfAbsent("subsurvey", parts.group(2));
        }
        return facts;
    }

    /** Takes from another source whatever this one lacks. A redshift's error goes with its redshift. */
    Facts completedBy(Facts other) {
        id = id.isEmpty() ? other.id : id;
        survey = survey.isEmpty() ? other.survey : survey;
        if (Double.isNaN(z)) {
            z = other.z;
            zErr = Double.isNaN(zErr) ? other.zErr : zErr;
        }
        zHel = Double.isNaN(zHel) ? other.zHel : zHel;
        mwebv = Double.isNaN(mwebv) ? other.mwebv : mwebv;
        offersDust |= other.offersDust;
        Set<String> held = others.keySet().stream().map(Field::normalise).collect(Collectors.toSet());
        other.others.forEach((name, value) -> {
            if (!held.contains(Field.normalise(name))) {
                others.put(name, value);
            }
        });
        return this;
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
            return new SkyFacts(null, mwebv, Double.NaN, z, zHel, zErr, false);
        }
        return new SkyFacts(own.position(), mwebv, own.hostLogMass(), z, zHel, zErr, own.photometric());
    }

    void take(SkyFacts own, Map<String, String> additions, Matching matching) {
        offersDust |= matching.dust();
        Map<String, String> rest = new LinkedHashMap<>(additions);
        mwebv = taken(rest, Field.MWEBV, mwebv);
        z = taken(rest, Field.Z, z);
        zHel = taken(rest, Field.Z_HEL, zHel);
        zErr = taken(rest, Field.Z_ERR, zErr);
        Position position = own.position();
        if (position != null && Double.isNaN(zHel)) {
            zHel = CmbFrame.toHeliocentric(z, position.ra(), position.dec());
        }
        List<String> names = List.copyOf(others.keySet());
        SkyColumns columns = new SkyColumns(names);
        List<String> cells = columns.completed(List.copyOf(others.values())::get, rest, matching.hosts());
        IntStream.range(0, names.size()).forEach(column -> others.put(names.get(column), cells.get(column)));
        rest.keySet().removeIf(name -> columns.find(name) >= 0);
        others.putAll(rest);
    }

    private static double taken(Map<String, String> additions, Field field, double own) {
        String cell = additions.remove(field.toString());
        return cell == null ? own : NumberCells.parse(cell);
    }

    /** As SNANA makes zHD and zHDERR. */
    private void correctFor(double velocity, double error) {
        if (!Double.isNaN(velocity) && z > 0) {
            z = (1 + z) / (1 + velocity / Cosmology.SPEED_OF_LIGHT) - 1;
        }
        if (error > 0) {
            zErr = Math.hypot(Double.isNaN(zErr) ? 0 : zErr, (1 + z) * error / Cosmology.SPEED_OF_LIGHT);
        }
    }
}
