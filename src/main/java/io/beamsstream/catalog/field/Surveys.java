package io.beamsstream.catalog.field;

import io.beamsstream.Internal;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Knows a survey by its name and by its number in SNANA's SURVEY.DEF, and the camera whose bands it has. */
@Internal
public final class Surveys {
    private static final Map<String, String> BY_NUMBER = Stream.of(
                    ("1=SDSS 3=ESSENCE 4=SNLS 5=CSP 10=DES 12=LSST 15=PS1MD 18=ASASSN 50=LOWZ 51=KAIT 53=CFA3 54=CFA4"
                                    + " 56=SWIFT 57=KAITM 61=CFA1 62=CFA2 63=CFA3S 64=CFA3K 65=CFA4P1 66=CFA4P2 100=HST"
                                    + " 106=CANDELS 150=FOUNDATION")
                            .split(" ", -1))
            .map(pair -> pair.split("=", -1))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));

    private static final Map<String, String> INSTRUMENTS =
            Map.of("foundation", "ps1", "ps1md", "ps1", "panstarrs", "ps1", "rubin", "lsst");

    private static final Set<String> KNOWN_INSTRUMENTS = Set.of("csp", "des", "lsst", "ps1", "sdss", "snls", "ztf");

    private Surveys() {}

    /** FOUNDATION is also Foundation and 150, and 150.0 once a table has been through a data frame. */
    public static String comparable(String survey) {
        String name = spelling(survey);
        return BY_NUMBER.getOrDefault(name, name);
    }

    /** As text. One that SNANA does not know is given back. */
    public static String numberOf(String survey) {
        String name = spelling(survey);
        return BY_NUMBER.entrySet().stream()
                .filter(each -> each.getValue().equals(name))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(name);
    }

    /** Whether both are known surveys, and not one. Any other name may be a second name of the same. */
    public static boolean areDifferent(String one, String other) {
        return !comparable(one).equals(comparable(other))
                && Stream.of(one, other).map(Surveys::comparable).allMatch(BY_NUMBER::containsValue);
    }

    /** The known surveys whose names are in a text. */
    public static Set<String> namedIn(String text) {
        return BY_NUMBER.values().stream()
                .filter(text.toUpperCase(Locale.ROOT)::contains)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** What the names of its bands start with, in lower case. */
    public static String instrumentOf(String survey) {
        String name = Field.normalise(comparable(survey));
        String instrument = INSTRUMENTS.getOrDefault(name, name);
        return isInstrument(instrument) ? instrument : Field.normalise(spelling(survey));
    }

    /** Whether it is a camera whose bands can be no other's. */
    public static boolean isInstrument(String name) {
        return KNOWN_INSTRUMENTS.contains(name);
    }

    private static String spelling(String survey) {
        String name = survey.strip().toUpperCase(Locale.ROOT);
        return name.endsWith(".0") ? name.substring(0, name.length() - 2) : name;
    }
}
