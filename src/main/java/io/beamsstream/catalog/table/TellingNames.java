package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Collects the unused columns and header keys that would change the answer, so that none is passed over in silence. */
@Internal
public final class TellingNames {
    private static final Pattern ZERO_POINT = Pattern.compile(
            "(mag|flux|phot)?(zp|zero?po?i?n?t)(?!hot|ec|eak).*|.*(zeropoint|zpt)|.*mag(sys|system)|.+zp");

    /** Campbell's table of SDSS numbers them, as in C01. */
    private static final Pattern COVARIANCE = Pattern.compile("cov(?!er).*|.*cov|.*covar.*|.*covmat.*|c(01|02|12)");

    private static final Pattern FLAG = Pattern.compile(
            ".*flags?.*|zwarn(ing)?|cutmask|iscalibrator|quality|.*(isbad|isgood)|bad|good|outlier|mask(ed)?|procstatus");

    /** These flags mark the good rows, so any value may be the usual one, and only a difference tells. */
    private static final Pattern OF_GOOD_ROWS = Pattern.compile(".*(good|qual|cutflag|coverage).*");

    /** SNANA's keys that say what a file holds, or how a host was matched, and change no fit. */
    private static final Pattern HARMLESS = Pattern.compile(
            "(subsurvey|atmos|detinfo|hostgal\\d?|sim.*)flag|photflag(detect|trigger|saturate|snrmax|nearpeak)|sim.*mask");

    /** The date of the peak drops out of a distance, and so do its covariances. */
    private static final Pattern PEAK_DATE = Pattern.compile(".*(t0|pkmjd|tmax).*");

    private static final Set<String> NEUTRAL = Set.of("f", "false", "n", "no", "ab");

    private final Set<String> telling = new LinkedHashSet<>();
    private final Map<String, String> firstValues = new HashMap<>();

    public static boolean isCovariance(String name) {
        String plain = Field.normalise(name);
        return COVARIANCE.matcher(plain).matches() && !PEAK_DATE.matcher(plain).matches();
    }

    /** What must be shown each row of a table, by which it knows whether the unused columns say anything. */
    public Consumer<IntFunction<String>> watch(List<String> columns, Predicate<String> unused) {
        int[] watched = IntStream.range(0, columns.size())
                .filter(column -> unused.test(columns.get(column)) && looksTelling(columns.get(column)))
                .toArray();
        return cells -> {
            for (int column : watched) {
                see(columns.get(column), cells.apply(column));
            }
        };
    }

    public void seeKeys(Map<String, String> keys, Predicate<String> unused) {
        watch(List.copyOf(keys.keySet()), unused).accept(List.copyOf(keys.values())::get);
    }

    public void see(String name, String cell) {
        if (NumberCells.isEmpty(cell) || telling.contains(name) || Sentinels.isSentinel(NumberCells.parse(cell))) {
            return;
        }
        String first = firstValues.putIfAbsent(name, cell);
        if (cell.equals(first)) {
            return;
        }
        boolean neutral = NumberCells.parse(cell) == 0 || NEUTRAL.contains(cell.toLowerCase(Locale.ROOT));
        if (OF_GOOD_ROWS.matcher(Field.normalise(name)).matches() ? first != null : !neutral) {
            telling.add(name);
        }
    }

    /** By the names alone, for a table whose rows are not at hand. */
    public static void warnOfUnused(List<String> columns, String advice, Consumer<String> warnings) {
        TellingNames names = new TellingNames();
        columns.stream().filter(TellingNames::looksTelling).forEach(names.telling::add);
        names.warn(advice, warnings);
    }

    public void warn(String advice, Consumer<String> warnings) {
        if (!telling.isEmpty()) {
            warnings.accept(
                    "these look like a zero point, a magnitude system, a covariance or a flag, and are not applied: "
                            + ColumnNames.list(telling) + ". " + advice);
        }
    }

    private static boolean looksTelling(String name) {
        String plain = Field.normalise(name);
        return name.length() <= Extras.MAX_LENGTH
                && !HARMLESS.matcher(plain).matches()
                && (isCovariance(name)
                        || ZERO_POINT.matcher(plain).matches()
                        || FLAG.matcher(plain).matches());
    }
}
