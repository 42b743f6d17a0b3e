package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.catalog.table.RowReader;
import io.beamsstream.lightcurve.Epoch;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a table of photometry, and how a row of them becomes an epoch. */
final class EpochColumns {
    /** What each field is called by us, by SNANA and by sncosmo. */
    static final Map<String, List<String>> NAMES = new TreeMap<>(Map.ofEntries(
            Map.entry("id", List.of("id", "objectId", "object")),
            Map.entry("survey", List.of("survey")),
            Map.entry("mjd", List.of("mjd", "time", "date", "jd", "mjdobs")),
            Map.entry("band", List.of("band", "FLT", "bandpass", "filter", "passband")),
            Map.entry("flux", List.of("flux", "FLUXCAL", "uJy", "forcediffimflux", "f")),
            Map.entry("fluxErr", List.of("fluxErr", "FLUXCALERR", "fluxError", "duJy", "forcediffimfluxunc", "fe")),
            Map.entry("zp", List.of("zp", "zpt", "zeropoint", "zpdiff")),
            Map.entry("zpsys", List.of("zpsys", "magsys", "zpmagsys")),
            Map.entry("mag", List.of("mag", "magnitude")),
            Map.entry("magErr", List.of("magErr", "magError", "e_mag", "dmag")),
            Map.entry(
                    "limit",
                    List.of("upperLimit", "isUpperLimit", "isLimit", "upLim", "nonDetection", "l_mag", "limit")),
            Map.entry("flag", List.of("PHOTFLAG"))));

    /** ATLAS gives microjanskys, and calls the band F. */
    private static final double MICROJANSKY_ZERO_POINT = 23.9;

    /** Beside FLUXCAL, these are of the image that it came from. */
    private static final Pattern OF_THE_IMAGE = Pattern.compile("(?i)(ZEROPT|ZPT|ZP|ZPFLUX)(_?(ERR|SIG))?");

    private static final Set<String> LIMIT_MARKS = Set.of("<", ">", "<=", ">=");

    /** The zero point of SNANA's FLUXCAL, unless ZP_FLUXCAL gives another. Its ZEROPT is that of the image. */
    private static final double FLUXCAL_ZERO_POINT = 27.5;

    /** SNANA ends each light curve with a row of this. */
    private static final double SEPARATOR = -777;

    private static final double JULIAN_DATE_OF_MJD_0 = 2_400_000.5;

    /** Beyond these a number is a mistake, such as a flux in the wrong column. */
    private static final double MAX_MJD = 1e6;

    private static final double MAX_ZERO_POINT = 100;

    /** Catalogues write 99 for a magnitude that was not detected. */
    private static final double MAX_MAGNITUDE = 50;

    private final PlainTable table;
    private final Map<String, String> mapped;
    private final Set<String> used = new HashSet<>();

    final int id;
    final int survey;
    final int band;

    private final int mjd;
    private final int value;
    private final int error;
    private final boolean magnitudes;
    private final boolean calibrated;
    private final int limit;
    private final int detected;
    private final int flag;
    private final int zeroPoint;
    private final double zeroPointOfAll;
    private final int system;
    private final String systemOfAll;

    /** @param keys of the table's header, and of any other file that describes it */
    EpochColumns(PlainTable table, Map<String, String> keys, Map<String, String> mapped) throws TableException {
        this.table = table;
        this.mapped = mapped;
        id = find("id");
        survey = find("survey");
        mjd = require("mjd");
        magnitudes = mapped.containsKey("mag") || (indexOf("flux") < 0 && indexOf("mag") >= 0);
        value = require(magnitudes ? "mag" : "flux");
        boolean microjanskys = value == table.find("uJy");
        band = microjanskys && indexOf("band") < 0 && table.find("F") >= 0 ? use(table.find("F")) : require("band");
        error = require(magnitudes ? "magErr" : "fluxErr");
        limit = find("limit");
        flag = find("flag");
        detected = magnitudes ? use(table.find("detected", "isDetection", "detection")) : -1;
        calibrated = value == table.find("FLUXCAL");
        if (calibrated
                && error != table.find("FLUXCALERR")
                && table.find("FLUXCALERR") >= 0
                && !mapped.containsKey("fluxErr")) {
            throw table.fault("FLUXCAL has two columns of errors; choose with --column fluxErr=NAME");
        }
        List<String> names = calibrated ? List.of("ZP_FLUXCAL") : NAMES.getOrDefault("zp", List.of());
        zeroPoint =
                magnitudes ? -1 : calibrated && !mapped.containsKey("zp") ? use(table.find("ZP_FLUXCAL")) : find("zp");
        String stated = magnitudes || zeroPoint >= 0 ? null : key(keys, names);
        if (stated == null && zeroPoint < 0 && !magnitudes && !calibrated && !microjanskys) {
            require("zp");
        }
        zeroPointOfAll = stated == null
                ? (microjanskys ? MICROJANSKY_ZERO_POINT : FLUXCAL_ZERO_POINT)
                : NumberCells.parse(stated);
        if (!(Math.abs(zeroPointOfAll) < MAX_ZERO_POINT)) {
            throw table.fault(
                    "the header's zero point is " + UserText.quote(String.valueOf(stated)) + ", which is no magnitude");
        }
        system = find("zpsys");
        systemOfAll =
                system >= 0 ? "" : Objects.requireNonNullElse(key(keys, NAMES.getOrDefault("zpsys", List.of())), "");
    }

    static List<String> allNames(Collection<String> others) {
        return Stream.concat(NAMES.values().stream().flatMap(List::stream), others.stream())
                .toList();
    }

    /** Whether nothing here reads the column or key, and it could matter. */
    boolean isUnused(String name) {
        return !used.contains(name)
                && !(calibrated && OF_THE_IMAGE.matcher(name).matches());
    }

    /** A Julian date as a modified one. */
    static double modified(double date) {
        return date > JULIAN_DATE_OF_MJD_0 ? date - JULIAN_DATE_OF_MJD_0 : date;
    }

    double dateOf(PlainTable.Row row) throws TableException {
        return modified(row.number(mjd));
    }

    /** Whether its value is only the limit of a search that found nothing. */
    boolean isLimit(PlainTable.Row row) {
        String cell = row.text(value);
        return RowReader.isYes(row.text(limit))
                || LIMIT_MARKS.contains(row.text(limit))
                || RowReader.isNo(row.text(detected))
                || cell.startsWith("<")
                || cell.startsWith(">");
    }

    long flagOf(PlainTable.Row row) throws TableException {
        double bits = row.numberUnlessSentinel(flag);
        return Double.isNaN(bits) ? 0 : (long) bits;
    }

    boolean hasFlagBesides(PlainTable.Row row, long bits) {
        double own = flag < 0 ? 0 : NumberCells.parse(row.text(flag));
        return own > 0 && ((long) own & ~bits) != 0;
    }

    String flagName() {
        return table.columns().get(flag);
    }

    boolean isSeparator(PlainTable.Row row) {
        return NumberCells.parse(row.text(mjd)) == SEPARATOR;
    }

    String systemOf(PlainTable.Row row) {
        return system < 0 ? systemOfAll : row.text(system);
    }

    /** Null if the row has no flux, or no positive error. */
    @Nullable
    Epoch read(PlainTable.Row row, String bandName) throws TableException {
        double date = dateOf(row);
        if (!(date > 0 && date < MAX_MJD)) {
            throw row.unexpected(mjd, "a Julian or modified Julian date");
        }
        double zp = zeroPoint < 0 ? zeroPointOfAll : row.numberUnlessSentinel(zeroPoint);
        if (!(Math.abs(zp) < MAX_ZERO_POINT)) {
            throw row.unexpected(zeroPoint, "a zero point");
        }
        double flux = row.number(value);
        double fluxErr = row.number(error);
        if (magnitudes) {
            flux = flux > 0 && flux < MAX_MAGNITUDE ? Math.pow(10, 0.4 * (zp - flux)) : Double.NaN;
            fluxErr *= 0.4 * Math.log(10) * flux;
        }
        return Double.isNaN(flux) || !(fluxErr > 0) ? null : new Epoch(date, bandName, flux, fluxErr, zp);
    }

    private @Nullable String key(Map<String, String> keys, List<String> names) {
        for (Map.Entry<String, String> key : keys.entrySet()) {
            String name = Field.normalise(key.getKey());
            if (names.stream().map(Field::normalise).anyMatch(name::equals)) {
                used.add(key.getKey());
                return key.getValue();
            }
        }
        return null;
    }

    private int indexOf(String field) throws TableException {
        String asked = mapped.get(field);
        if (asked == null) {
            return table.find(NAMES.getOrDefault(field, List.of()).toArray(String[]::new));
        }
        int column = ColumnNames.findAsked(table.columns(), asked);
        if (column < 0) {
            throw table.fault("--column asks for " + UserText.quote(asked) + ", but the columns are "
                    + ColumnNames.list(table.columns()));
        }
        return column;
    }

    private int find(String field) throws TableException {
        return use(indexOf(field));
    }

    private int use(int column) throws TableException {
        if (column >= 0) {
            String name = table.columns().get(column);
            if (table.columns().lastIndexOf(name) != column) {
                throw table.fault("two columns are named " + UserText.quote(name) + "; rename one");
            }
            used.add(name);
        }
        return column;
    }

    private int require(String field) throws TableException {
        if (indexOf(field) < 0) {
            throw table.fault("there is no column %s; name one with --column %s=NAME%s. The columns are %s"
                    .formatted(
                            String.join(" or ", NAMES.getOrDefault(field, List.of())),
                            field,
                            field.equals("zp") ? ", or give a number, as in zp=23.9" : "",
                            ColumnNames.list(table.columns())));
        }
        return find(field);
    }
}
