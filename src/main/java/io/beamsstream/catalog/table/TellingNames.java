package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.field.Field;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Knows the names of columns and header keys that would change the answer, so that none is passed over in silence. */
@Internal
public final class TellingNames {
    private static final Pattern ZERO_POINT = Pattern.compile(
            "(mag|flux|phot)?(zp|zero?po?i?n?t)(?!hot|ec|eak).*|.*(zeropoint|zpt)|.*mag(sys|system)|.+zp");
    private static final Pattern COVARIANCE = Pattern.compile("cov(?!er).*|.*cov|.*covar.*|.*covmat.*");
    private static final Pattern FLAG = Pattern.compile(
            ".*flags?.*|zwarn(ing)?|cutmask|iscalibrator|quality|.*(isbad|isgood)|bad|good|outlier|mask(ed)?");

    /** The date of the peak drops out of a distance, and so do its covariances. */
    private static final Pattern PEAK_DATE = Pattern.compile(".*(t0|pkmjd|tmax).*");

    private TellingNames() {}

    public static boolean isCovariance(String name) {
        String plain = Field.normalise(name);
        return COVARIANCE.matcher(plain).matches() && !PEAK_DATE.matcher(plain).matches();
    }

    /** Warns of those among the unused names that look like a zero point, a magnitude system, a covariance or a flag. */
    public static void warnOfUnused(Collection<String> unused, String advice, Consumer<String> warnings) {
        List<String> telling = unused.stream()
                .filter(name -> name.length() <= Extras.MAX_LENGTH)
                .filter(name -> isCovariance(name)
                        || ZERO_POINT.matcher(Field.normalise(name)).matches()
                        || FLAG.matcher(Field.normalise(name)).matches())
                .distinct()
                .toList();
        if (!telling.isEmpty()) {
            warnings.accept(
                    "these look like a zero point, a magnitude system, a covariance or a flag, and are not applied: "
                            + ColumnNames.list(telling) + ". " + advice);
        }
    }
}
