package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.catalog.table.RowReader;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads what the rows of one table say of their objects, or one header as a row. Empty cells and sentinels say nothing. */
final class FactsReader {
    /** Whose table it is, which decides the other columns that are kept. */
    enum Kind {
        HEADER,
        OVERRIDES,
        OBJECTS
    }

    /** SNANA's REDSHIFT_FINAL is in the CMB frame, before the correction for the peculiar velocity. */
    private static final List<String> BEFORE_VELOCITY = List.of("REDSHIFT_FINAL", "REDSHIFT_CMB");

    private static final double MAX_EBV = 10;

    /** Of MASK_REDSHIFT_SOURCE: a spectrum of the host or the supernova, and a photometric redshift or its quantiles. */
    private static final int SPECTRA = 1 | 2;

    private static final int PHOTOMETRY = 4 | 8;

    /** The names of what a fit reads. */
    private static final Map<String, List<String>> OWN = new HashMap<>(Map.of(
            "peak", List.of("PEAKMJD", "SEARCH_PEAKMJD", "PKMJD", "t0"),
            "velocity", List.of("VPEC"),
            "velocityErr", List.of("VPEC_ERR"),
            "zHelErr", List.of("REDSHIFT_HELIO_ERR"),
            "source", List.of("MASK_REDSHIFT_SOURCE"),
            "photoZ", List.of("HOSTGAL_PHOTOZ"),
            "specZ", List.of("HOSTGAL_SPECZ"),
            "host", List.of("HOSTGAL_OBJID", "GALID"),
            "dereddened", List.of("MWEBV_APPLYFLAG")));

    private static final List<Field> FITTED =
            List.of(Field.ID, Field.SURVEY, Field.Z, Field.Z_ERR, Field.Z_HEL, Field.MWEBV);

    /** Of a header's many keys, those that a later step reads or a user may want to cut on, each with its names. */
    private static final Map<String, List<String>> KEPT =
            new TreeMap<>(Map.of("SNTYPE", List.of("SNTYPE"), "VPECERR", List.of("VPEC_ERR")));

    /** By each normalised name of those. */
    private static final Map<String, String> USUAL_NAMES = new HashMap<>();

    static {
        FITTED.forEach(field -> OWN.put(field.toString(), field.headerNames()));
        Field.LOADED.stream()
                .filter(field -> !FITTED.contains(field))
                .forEach(field -> KEPT.put(field.aliases().get(0), field.headerNames()));
        KEPT.forEach((usual, names) -> names.forEach(name -> USUAL_NAMES.putIfAbsent(Field.normalise(name), usual)));
    }

    private final List<String> names;
    private final Map<String, Integer> own = new HashMap<>();
    private final Map<String, Integer> kept = new LinkedHashMap<>();
    private final boolean beforeVelocity;
    private final int quantiles;
    private final int percentiles;
    private final NumberCells numbers = new NumberCells();

    FactsReader(List<String> names, Kind kind) {
        this.names = names;
        OWN.forEach((fact, aliases) -> own.put(fact, find(aliases)));
        beforeVelocity = column("z") >= 0 && column("z") == find(BEFORE_VELOCITY);
        quantiles = find(List.of("HOSTGALz_QUANTILE_ZPHOT"));
        percentiles = find(List.of("HOSTGALz_QUANTILE_PERCENT"));
        if (kind == Kind.HEADER) {
            KEPT.forEach((name, aliases) -> kept.put(name, find(aliases)));
            kept.values().removeIf(column -> column < 0);
        }
        Set<Integer> fitted =
                FITTED.stream().map(field -> column(field.toString())).collect(Collectors.toSet());
        for (int column = 0; column < names.size(); column++) {
            String name = names.get(column);
            boolean isKept = kind == Kind.HEADER ? HostRedshift.percentileOf(name) >= 0 : !fitted.contains(column);
            if (isKept && column != quantiles && column != percentiles) {
                // The table of objects keeps its own spelling, unless fit would not know that.
                boolean renamed =
                        kind == Kind.OVERRIDES || Field.normalise(name).startsWith("hostgal");
                kept.putIfAbsent(renamed ? usualName(name) : name, column);
            }
        }
    }

    static Facts ofHeader(Map<String, String> keys) throws TableException {
        Facts facts = new FactsReader(List.copyOf(keys.keySet()), Kind.HEADER).read(0, List.copyOf(keys.values())::get);
        // SNANA writes SURVEY(SUBSURVEY).
        Matcher parts = Pattern.compile("(.+)\\((.+)\\)").matcher(facts.survey);
        if (parts.matches()) {
            facts.survey = parts.group(1);
            facts.others.putIfAbsent("subsurvey", parts.group(2));
        }
        facts.unscaledDust = keys.containsKey("MWEBV_MAP");
        facts.zeroDustIsUnknown = keys.containsKey("SNID");
        Matcher version = Pattern.compile("v(\\d{1,4})_(\\d\\d).*").matcher(keys.getOrDefault("SNANA_VERSION", ""));
        // SNANA changed the sign in v11_02.
        facts.oldVelocitySign = version.matches() && Integer.parseInt(version.group(1) + version.group(2)) < 1102;
        return facts;
    }

    /** The one name of a value that has several. */
    static String usualName(String column) {
        return USUAL_NAMES.getOrDefault(Field.normalise(column), column);
    }

    int column(String fact) {
        return own.getOrDefault(fact, -1);
    }

    /** Whether it is one of the names that say something of an object here. */
    static boolean reads(String name) {
        return ColumnNames.find(List.of(name), OWN.values().stream().flatMap(List::stream)) >= 0;
    }

    /** @param line is where the cells are, or 0 for a header */
    Facts read(long line, IntFunction<String> row) throws TableException {
        Cells cells = new Cells(line, row);
        Facts facts = new Facts();
        facts.id = cells.text("id");
        facts.survey = cells.text("survey");
        facts.hostId = cells.text("host");
        facts.mwebv = cells.number("mwebv");
        facts.offersDust = column("mwebv") >= 0;
        if (facts.mwebv < 0 || facts.mwebv > MAX_EBV) {
            throw cells.unexpected(column("mwebv"), "an E(B-V) from 0 to 10");
        }
        facts.dereddened = cells.lenient("dereddened") > 0 || RowReader.isYes(cells.text("dereddened"));
        double peak = EpochColumns.modified(cells.lenient("peak"));
        facts.peakGuess = peak > 0 ? peak : Double.NaN;
        double z = cells.number("z");
        double zHel = cells.number("zHel");
        double zErr = cells.number("zErr");
        // Beside a redshift that is already corrected, these are only a record.
        boolean corrects = beforeVelocity || column("z") < 0;
        facts.redshift = new StatedRedshift(
                z,
                beforeVelocity,
                Double.isNaN(zErr) && Double.isNaN(z) ? cells.lenient("zHelErr") : zErr,
                zHel,
                corrects ? cells.number("velocity") : Double.NaN,
                corrects ? cells.number("velocityErr") : Double.NaN);
        kept.forEach((name, column) -> facts.others.put(name, row.apply(column)));
        if (isPhotometric(cells, z, zHel)) {
            facts.others.putIfAbsent(Field.Z_KIND.toString(), "photometric");
        }
        if (quantiles >= 0) {
            addQuantiles(cells, facts.others);
        }
        return facts;
    }

    /** Before SNANA recorded the source, a redshift that was the host's photometric one showed it. */
    private static boolean isPhotometric(Cells cells, double z, double zHel) {
        double mask = cells.lenient("source");
        if (mask > 0) {
            return ((long) mask & SPECTRA) == 0 && ((long) mask & PHOTOMETRY) != 0;
        }
        double photoZ = cells.lenient("photoZ");
        return photoZ > 0 && !(cells.lenient("specZ") > 0) && (photoZ == zHel || photoZ == z);
    }

    /** SNANA pads its arrays with -9. */
    private void addQuantiles(Cells cells, Map<String, String> others) throws TableException {
        String[] values = cells.row.apply(quantiles).split(" +", -1);
        String[] percents =
                percentiles < 0 ? new String[0] : cells.row.apply(percentiles).split(" +", -1);
        for (int i = 0; i < values.length; i++) {
            if (!NumberCells.isEmpty(values[i]) && !Sentinels.isSentinel(NumberCells.parse(values[i]))) {
                double percent = i < percents.length ? NumberCells.parse(percents[i]) : Double.NaN;
                if (!(percent >= 0 && percent <= 100)) {
                    throw cells.unexpected(quantiles, "as many redshifts as HOSTGALz_QUANTILE_PERCENT has percentiles");
                }
                others.put(String.format(Locale.ROOT, "zQ%03d", Math.round(percent)), values[i]);
            }
        }
    }

    private int find(List<String> aliases) {
        return ColumnNames.find(names, aliases.stream());
    }

    private final class Cells {
        private final long line;
        private final IntFunction<String> row;

        Cells(long line, IntFunction<String> row) {
            this.line = line;
            this.row = row;
        }

        String text(String fact) {
            return column(fact) < 0 ? "" : row.apply(column(fact));
        }

        /** For a value that a fit can do without. */
        double lenient(String fact) {
            double value = NumberCells.parse(text(fact));
            return Sentinels.isSentinel(value) || Double.isInfinite(value) ? Double.NaN : value;
        }

        double number(String fact) throws TableException {
            if (NumberCells.isEmpty(text(fact))) {
                return Double.NaN;
            }
            if (!Double.isFinite(numbers.read(line, text(fact)))) {
                throw unexpected(column(fact), "a finite number");
            }
            return lenient(fact);
        }

        TableException unexpected(int column, String wanted) {
            return new TableException("%s: %s is %s, not %s"
                    .formatted(
                            line == 0 ? "the header" : "line " + line,
                            UserText.printable(names.get(column)),
                            UserText.quote(row.apply(column)),
                            wanted));
        }
    }
}
