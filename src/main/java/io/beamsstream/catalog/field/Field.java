package io.beamsstream.catalog.field;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The fields of a detection: each one's name in messages, its names in tables, and the values that it may take. */
@Internal
public enum Field {
    ID("id", "id CID SNID"),
    SURVEY("survey", "survey IDSURVEY"),
    SUBSURVEY("subsurvey", "subsurvey"),
    CONFIRMED("confirmed", "confirmed"),
    REVISION("revision", "revision"),
    RETRACTED("retracted", "retracted"),
    REDSHIFT_FIT("redshiftFit", "redshiftFit"),
    MJD("mjd", "mjd PKMJD", -1e9, 1e9),
    /** Any real redshift passes, so that one out of the model's range is cut and not refused. */
    Z("z", "zHD z zCMB", -1, 1e4),
    Z_ERR("zErr", "zHDERR zErr zCMBERR", 0, 10),
    Z_HEL("zHel", "zHel", -0.5, 1e4),
    MU("mu", "mu", 0, 100),
    /** Published errors, once inflated for contamination, reach hundreds of magnitudes. */
    MU_ERR("muErr", "muErr", 0, 1e6),
    MU_BIAS("muBias", "muBias", -100, 100),
    P_IA("pIa", "pIa", 0, 1),
    HOST_LOG_MASS("hostLogMass", "hostLogMass", -1e4, 1e4),
    X0("x0", "x0", 1e-30, 1e10),
    X0_ERR("x0Err", "x0Err", 0, 1e10),
    X1("x1", "x1", -100, 100),
    X1_ERR("x1Err", "x1Err", 0, 1e4),
    C("c", "c", -20, 20),
    C_ERR("cErr", "cErr", 0, 1e4),
    COV_X1_C("covX1C", "covX1C covCX1", -1e8, 1e8),
    COV_X1_X0("covX1X0", "covX1X0 covX0X1", -1e8, 1e8),
    COV_C_X0("covCX0", "covCX0 covX0C", -1e8, 1e8);

    public static final int MAX_ID_LENGTH = 256;

    public static final List<Field> ALL = List.of(values());

    private static final Pattern UNIT = Pattern.compile("\\s\\([^()]{2,}\\)$|\\[[^\\[\\]]*]$");
    private static final Map<String, Field> BY_NAME = new HashMap<>();
    private static final Map<String, Field> BY_ALIAS = new HashMap<>();

    static {
        for (Field field : ALL) {
            BY_NAME.put(field.label, field);
            field.aliases().forEach(alias -> BY_ALIAS.put(normalise(alias), field));
        }
    }

    private final String label;
    private final boolean error;
    private final String aliases;
    public final double least;
    public final double greatest;

    Field(String label, String aliases) {
        this(label, aliases, Double.NaN, Double.NaN);
    }

    Field(String label, String aliases, double least, double greatest) {
        this.label = label;
        error = label.endsWith("Err");
        this.aliases = aliases;
        this.least = least;
        this.greatest = greatest;
    }

    public static @Nullable Field byName(String name) {
        return BY_NAME.get(name);
    }

    public static @Nullable Field byAlias(String name) {
        return BY_ALIAS.get(normalise(name));
    }

    /** Drops letter case, punctuation and a unit, so that {@code MU_ERR (mag)} is {@code muErr}. */
    public static String normalise(String name) {
        String bare = name.strip();
        if (bare.endsWith(")") || bare.endsWith("]")) {
            bare = UNIT.matcher(bare).replaceFirst("");
        }
        StringBuilder kept = new StringBuilder();
        bare.codePoints().filter(Character::isLetterOrDigit).forEach(kept::appendCodePoint);
        return kept.toString().toLowerCase(Locale.ROOT);
    }

    /** Column names, the preferred one first. */
    public List<String> aliases() {
        return Arrays.asList(aliases.split(" ", -1));
    }

    /** The nearest value that the field may take. NaN stays NaN. */
    public double limit(double value) {
        return Math.max(least, Math.min(greatest, value));
    }

    public boolean isNumeric() {
        return !Double.isNaN(least);
    }

    public boolean isInSaltFit() {
        return compareTo(X0) >= 0;
    }

    public boolean isError() {
        return error;
    }

    @Override
    public String toString() {
        return label;
    }
}
