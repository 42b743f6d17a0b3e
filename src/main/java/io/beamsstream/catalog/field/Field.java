package io.beamsstream.catalog.field;

import static io.beamsstream.catalog.field.FieldRow.number;
import static io.beamsstream.catalog.field.FieldRow.ofFit;
import static io.beamsstream.catalog.field.FieldRow.other;

import io.beamsstream.Internal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The table of fields. The catalogue's pages, the codecs, the readers of tables, observations, profiles, {@code assemble} and
 * the published schemas all follow it. A new number is one more row, made {@linkplain FieldRow#lenient lenient}.
 */
@Internal
@SuppressWarnings("ImmutableEnumChecker") // A row is complete before its constant exists.
public enum Field {
    ID(other("id").inTables("id CID SNID").published("ztfname name ROW").inHeaders("SN objectId object")),
    SURVEY(other("survey").inTables("survey IDSURVEY")),
    SUBSURVEY(other("subsurvey").observed()),
    CONFIRMED(other("confirmed", "Ia", "non-Ia").observed()),
    REVISION(other("revision")),
    RETRACTED(other("retracted")),
    REDSHIFT_FIT(other("redshiftFit")),
    MJD(number("mjd", -1e9, 1e9)
            .inTables("mjd PKMJD")
            .observed(0, 1e6)
            .notLoaded()
            .doc("The date of the peak.", "Of the data that the statement was made from. The latest statement wins.")),
    /** Any real redshift passes, so that one out of the model's range is cut and not refused. */
    Z(number("z", -1, 1e4)
            .inTables("zHD z zCMB")
            .published("redshift")
            .inHeaders("REDSHIFT_FINAL REDSHIFT_CMB")
            .observed(0, 100)
            .group("redshift")
            .doc("In the CMB frame, corrected for flows.", "In the frame that zFrame names.")),
    Z_ERR(number("zErr", 0, 10)
            .inTables("zHDERR zErr zCMBERR")
            .published("redshift_err redshift_error z_error e_zHD e_zCMB")
            .inHeaders("REDSHIFT_FINAL_ERR REDSHIFT_CMB_ERR")
            .observed()
            .group("redshift")),
    Z_HEL(number("zHel", -0.5, 1e4)
            .inHeaders("REDSHIFT_HELIO z_helio")
            .observed(0, 100)
            .group("redshift")
            .doc("Heliocentric; z if absent.", "Beside a z that is in the CMB frame.")),
    Z_KIND(other("zKind", "spectroscopic", "photometric")
            .onlyObserved()
            .group("redshift")
            .doc("Spectroscopic if absent.")),
    Z_FRAME(other("zFrame", "heliocentric", "cmb")
            .onlyObserved()
            .notLoaded()
            .group("redshift")
            .doc("The frame of z; cmb if absent.")),
    MWEBV(number("mwebv", 0, 1000).onlyObserved().doc("Milky Way E(B-V).")),
    MU(number("mu", 0, 100)
            .published("MU_SH0ES m_b_corr")
            .observed()
            .notLoaded()
            .group("distance")
            .doc("Distance modulus.", "With muErr, a distance that needs no fit.")),
    /** Published errors, once inflated for contamination, reach hundreds of magnitudes. */
    MU_ERR(number("muErr", 0, 1e6)
            .published("MUERR_FINAL MU_SH0ES_ERR_DIAG m_b_corr_err_DIAG e_mu dmu mu_error")
            .observed()
            .notLoaded()
            .group("distance")),
    MU_BIAS(number("muBias", -100, 100).doc("Selection bias, subtracted from mu.")),
    P_IA(number("pIa", 0, 1)
            .observed()
            .doc(
                    "The classifier's probability. Needed unless confirmed is given or no analysis reads it.",
                    "The classifier's probability.")),
    CLASSIFIER(other("classifier").onlyObserved().doc("Who gave pIa. Each classifier's probability is kept.")),
    HOST_LOG_MASS(number("hostLogMass", -1e4, 1e4)
            .inHeaders("HOSTGAL_LOGMASS")
            .observed(-5, 100)
            .doc("log10 of the stellar mass in solar masses.")),
    X0(ofFit("x0", 1e-30, 1e10)),
    X0_ERR(ofFit("x0Err", 0, 1e10).published("e_x0 x0_error dx0")),
    X1(ofFit("x1", -100, 100)),
    X1_ERR(ofFit("x1Err", 0, 1e4).published("e_x1 dx1 x1_error")),
    C(ofFit("c", -20, 20).published("color colour")),
    C_ERR(ofFit("cErr", 0, 1e4)
            .published("e_c dcolor c_error color_err colour_err color_error colour_error e_color e_colour dcolour")),
    COV_X1_C(ofFit("covX1C", -1e8, 1e8)
            .inTables("covX1C covCX1")
            .published("cov_s_c x1_c_cov cov_x1_color cov_x1_colour")
            .zeroIfAbsent()),
    COV_X1_X0(ofFit("covX1X0", -1e8, 1e8)
            .inTables("covX1X0 covX0X1")
            .published("x0_x1_cov cov_s_x0")
            .zeroIfAbsent()),
    COV_C_X0(ofFit("covCX0", -1e8, 1e8)
            .inTables("covCX0 covX0C")
            .published("x0_c_cov cov_x0_color cov_x0_colour cov_color_x0")
            .zeroIfAbsent()),
    RA(number("ra", -360, 360)
            .inTables("RA")
            .lenient()
            .observed()
            .group("position")
            .material(1.0 / 3600)
            .doc("Degrees, J2000.")),
    DEC(number("dec", -90, 90)
            .inTables("DEC DECL")
            .lenient()
            .observed()
            .group("position")
            .material(1.0 / 3600)
            .takesSentinels()
            .doc("Degrees, J2000."));

    public static final int MAX_ID_LENGTH = 256;

    /** Those of a detection. */
    public static final List<Field> ALL = where(field -> field.row.inDetections);

    /** A detection's numbers, in the order in which snapshots store those that are not lenient. */
    public static final List<Field> NUMBERS = where(field -> field.row.inDetections && field.isNumeric());

    public static final List<Field> OF_FIT = where(Field::isInSaltFit);
    public static final List<Field> LENIENT = where(Field::isLenient);

    /** What an observation may state, besides whose it is and its lists. */
    public static final List<Field> OBSERVED = where(field -> field.row.observed);

    /** Those of them that are read from a table of objects, or from a light curve's header. */
    public static final List<Field> LOADED = where(field -> field.row.observed && field.row.loaded);

    private static final Pattern UNIT = Pattern.compile("\\s\\([^()]{2,}\\)$|\\[[^\\[\\]]*]$");

    /** Every extra field of every object is looked up, under the same few names. An entry never changes, so threads may race. */
    private static final @Nullable Spelling[] RECENT = new Spelling[4096];

    private static final Map<String, Field> BY_NAME = new HashMap<>();
    private static final Map<String, Field> BY_ALIAS = new HashMap<>();

    static {
        for (Field field : ALL) {
            BY_NAME.put(field.toString(), field);
            field.aliases().forEach(alias -> BY_ALIAS.put(normalise(alias), field));
        }
    }

    private final FieldRow row;

    Field(FieldRow row) {
        this.row = row;
    }

    /** Among those of a detection, as is {@link #byAlias}. */
    public static @Nullable Field byName(String name) {
        return BY_NAME.get(name);
    }

    public static @Nullable Field byAlias(String name) {
        return BY_ALIAS.get(normalise(name));
    }

    /** Whether the name is one of a lenient field's. */
    public static boolean isLenientAlias(String name) {
        Field field = byAlias(name);
        return field != null && field.isLenient();
    }

    /** Drops letter case, punctuation and a unit, so that {@code MU_ERR (mag)} is {@code muErr}. */
    public static String normalise(String name) {
        int place = name.hashCode() & (RECENT.length - 1);
        Spelling known = RECENT[place];
        if (known == null || !known.given.equals(name)) {
            known = new Spelling(name, stripped(name));
            RECENT[place] = name.length() <= MAX_ID_LENGTH ? known : null;
        }
        return known.normalised;
    }

    private static String stripped(String name) {
        String bare = name.strip();
        if (bare.endsWith(")") || bare.endsWith("]")) {
            bare = UNIT.matcher(bare).replaceFirst("");
        }
        StringBuilder kept = new StringBuilder();
        bare.codePoints().filter(Character::isLetterOrDigit).forEach(kept::appendCodePoint);
        return kept.toString().toLowerCase(Locale.ROOT);
    }

    /** The names that cuts and tables know it by, the preferred one first. */
    public List<String> aliases() {
        return row.aliases;
    }

    /** Its names in published tables, which mean nothing in a message or a cut. */
    public List<String> publishedNames() {
        return row.published;
    }

    /** All its names in tables, the preferred one first. */
    public List<String> columnNames() {
        return Stream.concat(row.aliases.stream(), row.published.stream()).toList();
    }

    /** The same, and then its names in the headers of SNANA and sncosmo. */
    public List<String> headerNames() {
        return Stream.concat(columnNames().stream(), row.inHeaders.stream()).toList();
    }

    public Range range() {
        return row.range;
    }

    public Range observedRange() {
        return row.observedRange;
    }

    /** Whether a detection can hold the value, and would not take it for a missing one. */
    public boolean admits(double value) {
        return row.range.contains(value) && (row.takesSentinels || !Sentinels.isSentinel(value));
    }

    /** The words that it may be, if it is one of a few. */
    public List<String> choices() {
        return row.choices;
    }

    /** The name that it shares with the fields that are stated together with it, or else its own. */
    public String group() {
        return row.group;
    }

    public boolean isOfRedshift() {
        return group().equals(Z.group());
    }

    public double material() {
        return row.material;
    }

    public String doc(boolean ofObservation) {
        return ofObservation ? row.observedDoc : row.doc;
    }

    public boolean isNumeric() {
        return !Double.isNaN(row.range.least());
    }

    public boolean isInSaltFit() {
        return row.inSaltFit;
    }

    public boolean isZeroIfAbsent() {
        return row.zeroIfAbsent;
    }

    public boolean isLenient() {
        return row.lenient;
    }

    public boolean takesSentinels() {
        return row.takesSentinels;
    }

    /** Its name in messages. */
    @Override
    public String toString() {
        return row.name;
    }

    private static List<Field> where(Predicate<Field> test) {
        return Stream.of(values()).filter(test).toList();
    }

    private record Spelling(String given, String normalised) {}

    /** Both ends belong to it. */
    public record Range(double least, double greatest) {
        public boolean contains(double value) {
            return value >= least && value <= greatest;
        }

        /** The nearest value within it. NaN stays NaN. */
        public double limit(double value) {
            return Math.max(least, Math.min(greatest, value));
        }
    }
}
