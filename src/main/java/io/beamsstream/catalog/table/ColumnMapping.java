package io.beamsstream.catalog.table;

import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.TableOptions.Distance;
import io.beamsstream.catalog.TableOptions.Probability;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides which column of a table feeds which field. */
final class ColumnMapping {
    static final String NO_MIXTURE = ", so only a service with --contaminant none can use these objects";

    private static final Set<String> POSTERIORS = Set.of("probccbeams", "probiabeams", "prob1abeams", "posteriorpia");
    private static final Set<String> INFLATED_ERRORS = Set.of("muerrrenorm", "muerrfinal");
    private static final List<Field> SALT_NEEDS =
            Field.OF_FIT.stream().filter(field -> !field.isZeroIfAbsent()).toList();

    final ShiftColumns shifts;

    private final List<String> columns;
    private final List<String> normalised;
    private final Map<Field, Integer> chosen = new EnumMap<>(Field.class);
    private final Set<Field> asked;
    private final boolean needsProbability;
    private final boolean eitherDistance;

    /** Those found under a published table's name. A cut knows such a column only by that name. */
    private final Set<Field> underPublishedName = EnumSet.noneOf(Field.class);

    ColumnMapping(List<String> columns, TableOptions options, boolean needsErrors, Consumer<String> warnings)
            throws TableException {
        shifts = new ShiftColumns(columns, warnings);
        this.columns = columns;
        eitherDistance = options.distance() == Distance.EITHER;
        normalised = columns.stream().map(Field::normalise).toList();
        for (Map.Entry<String, String> mapping : options.columns().entrySet()) {
            mapAsAsked(mapping.getKey(), mapping.getValue());
        }
        asked = Set.copyOf(chosen.keySet());
        for (Field field : Field.ALL) {
            try {
                mapByName(field);
            } catch (TableException ambiguous) {
                // Most analyses never read these, so they must not stop them.
                if (field != Field.SUBSURVEY && !field.isLenient()) {
                    throw ambiguous;
                }
                warnings.accept("no " + field + " is read, because " + ambiguous.getMessage());
            }
        }
        require(Field.ID);
        if (!chosen.keySet().containsAll(List.of(Field.Z_HEL, Field.RA, Field.DEC))) {
            require(Field.Z);
        }
        chooseDistance(options, needsErrors);
        if (!options.confirmedSurveys().isEmpty()) {
            require(Field.SURVEY);
        }
        boolean offered = options.probability() != Probability.NOT_NEEDED && chooseProbability(options, warnings);
        needsProbability = offered && options.probability() != Probability.OPTIONAL;
        if (offered) {
            warnOfDoubleCounting(warnings);
        }
    }

    /** The index of the column for each field that has one. */
    Map<Field, Integer> fields() {
        return chosen;
    }

    boolean needsProbability() {
        return needsProbability;
    }

    /** Whether distances come from {@code mu}, so that a row can do without its SALT fit. */
    boolean usesMu() {
        return chosen.containsKey(Field.MU);
    }

    boolean readsFits() {
        return chosen.containsKey(Field.X0) && (eitherDistance || !usesMu());
    }

    ColumnUse use() {
        Map<Field, String> sources = new EnumMap<>(Field.class);
        chosen.forEach((field, column) -> sources.put(field, PublishedLayouts.sourceOf(columns.get(column))));
        Set<String> used = sources.values().stream().map(Field::normalise).collect(Collectors.toSet());
        List<String> shifted = new ArrayList<>();
        List<String> unused = new ArrayList<>();
        for (int column = 0; column < columns.size(); column++) {
            String name = columns.get(column);
            if (shifts.has(column)) {
                shifted.add(name);
            } else if (!used.contains(normalised.get(column))
                    && !name.isEmpty()
                    && PublishedLayouts.sourceOf(name).equals(name)) {
                unused.add(name);
            }
        }
        return new ColumnUse(sources, shifted, unused);
    }

    /** The columns that cuts know by their own names, and whose names a message can carry without being taken for one. */
    int[] extraColumns() {
        return IntStream.range(0, columns.size())
                .filter(column -> chosen.entrySet().stream()
                        .noneMatch(source -> source.getValue() == column && usesUpItsColumn(source.getKey())))
                .filter(column -> {
                    Field field = Field.byName(columns.get(column));
                    return (field == null || field.isInSaltFit() || field.isLenient())
                            && !isDisplaced(column)
                            && !columns.get(column).equals(DetectionJson.SALT)
                            && !shifts.has(column)
                            && PublishedLayouts.sourceOf(columns.get(column)).equals(columns.get(column))
                            && !columns.get(column).isEmpty();
                })
                .toArray();
    }

    /** The field, with its column if that has another name. */
    String describe(Field field) {
        String column = chosen.containsKey(field) ? PublishedLayouts.sourceOf(columnOf(field)) : field.toString();
        return column.equals(field.toString()) ? column : field + " (column " + UserText.printable(column) + ")";
    }

    /** Whether it goes by the name of a lenient field for which the user chose another column. */
    private boolean isDisplaced(int column) {
        Field field = Field.byAlias(columns.get(column));
        return field != null && field.isLenient() && asked.contains(field) && chosen.getOrDefault(field, -1) != column;
    }

    /** Cuts must still find IDSAMPLE when it is the subsurvey, and x1 when the rest of a fit beside mu is unusable. */
    private boolean usesUpItsColumn(Field field) {
        return field != Field.SUBSURVEY
                && !field.isLenient()
                && !underPublishedName.contains(field)
                && !(field.isInSaltFit() && usesMu());
    }

    private void mapAsAsked(String fieldName, String column) throws TableException {
        Field field = Field.byAlias(fieldName);
        if (field == null) {
            throw new TableException("--column names the field " + UserText.quote(fieldName) + ", but the fields are "
                    + Field.ALL.stream().map(Field::toString).collect(Collectors.joining(", ")));
        }
        boolean exact = columns.contains(column) && columns.indexOf(column) == columns.lastIndexOf(column);
        int index = exact ? columns.indexOf(column) : indexOf(column);
        if (index < 0) {
            throw new TableException("--column asks for " + UserText.quote(column) + ", but the columns are "
                    + ColumnNames.list(columns));
        }
        chosen.put(field, index);
    }

    private void mapByName(Field field) throws TableException {
        for (String alias : field.columnNames()) {
            if (!chosen.containsKey(field) && indexOf(alias) >= 0) {
                chosen.put(field, indexOf(alias));
                if (Field.byAlias(alias) == null) {
                    underPublishedName.add(field);
                }
            }
        }
    }

    private int indexOf(String name) throws TableException {
        int first = normalised.indexOf(Field.normalise(name));
        int last = normalised.lastIndexOf(Field.normalise(name));
        if (first != last) {
            throw new TableException("columns %d and %d are both named %s; rename one, or choose with --column"
                    .formatted(first + 1, last + 1, UserText.quote(name)));
        }
        return first;
    }

    private void require(Field field) throws TableException {
        if (!chosen.containsKey(field)) {
            throw new TableException(
                    "no column for %s (looked for %s); name one with --column %s=NAME. The columns are %s"
                            .formatted(field, String.join(", ", field.aliases()), field, ColumnNames.list(columns)));
        }
    }

    /** One kind for the whole table, because mixing the two would mix their zero points. */
    private void chooseDistance(TableOptions options, boolean needsErrors) throws TableException {
        boolean onlySalt = !chosen.containsKey(Field.MU) && chosen.containsKey(Field.X0);
        if (options.distance() == Distance.SALT || (options.distance() != Distance.MU && onlySalt)) {
            for (Field field : SALT_NEEDS) {
                require(field);
            }
            chosen.keySet().removeAll(List.of(Field.MU, Field.MU_ERR));
            return;
        }
        require(Field.MU);
        if (needsErrors) {
            require(Field.MU_ERR);
        } else {
            chosen.remove(Field.MU_ERR);
        }
    }

    /** Returns whether rows must then have a probability. */
    private boolean chooseProbability(TableOptions options, Consumer<String> warnings) throws TableException {
        if (chosen.containsKey(Field.P_IA)) {
            return true;
        }
        List<String> offered =
                columns.stream().filter(ColumnMapping::looksLikeProbability).toList();
        List<String> usable =
                offered.stream().filter(ColumnMapping::looksLikeIaClassifier).toList();
        if (usable.size() == 1) {
            chosen.put(Field.P_IA, columns.indexOf(usable.get(0)));
            warnings.accept("no column is named pIa, so " + ColumnNames.list(usable)
                    + " is taken as the probability of being Ia");
            return true;
        }
        if (usable.size() > 1) {
            throw new TableException(
                    "several columns could be the probability of being Ia: " + ColumnNames.list(usable)
                            + ". Choose one with --column pIa=NAME, give each row the first that it has with --column pIa=NAME,NAME, or do without by --contaminant none");
        }
        if (chosen.containsKey(Field.CONFIRMED) || !options.confirmedSurveys().isEmpty()) {
            return true;
        }
        String lack = "no column holds a classifier's probability of being Ia"
                + (offered.isEmpty()
                        ? ""
                        : " (" + ColumnNames.list(offered) + " is something else, such as a fit's posterior)");
        if (options.probability() == Probability.NEEDED) {
            throw new TableException(lack
                    + ". Name one with --column pIa=NAME, give every object one with --default-p, or count every object as Ia with"
                    + " --contaminant none. The columns are " + ColumnNames.list(columns));
        }
        warnings.accept(lack
                + (options.probability() == Probability.OPTIONAL ? ", so every object takes --default-p" : NO_MIXTURE));
        return false;
    }

    private static boolean looksLikeProbability(String column) {
        return Field.normalise(column).matches("prob.*|p.*[i1]a|[i1]aprob.*|pnn.*");
    }

    private static boolean looksLikeIaClassifier(String column) {
        String name = Field.normalise(column);
        return !POSTERIORS.contains(name) && !name.matches("p(rob)?(cc|non|not|ii|ibc).*");
    }

    private void warnOfDoubleCounting(Consumer<String> warnings) {
        if (chosen.containsKey(Field.P_IA) && POSTERIORS.contains(Field.normalise(columnOf(Field.P_IA)))) {
            warnings.accept(columnOf(Field.P_IA) + " is a BEAMS posterior, not a classifier's output: using it as pIa"
                    + " counts contamination twice");
        }
        String errors = chosen.containsKey(Field.MU_ERR) ? Field.normalise(columnOf(Field.MU_ERR)) : "";
        // A published Hubble diagram has the posterior beside its errors, and no separate renormalised ones.
        boolean publishedDiagram = errors.equals("muerr")
                && (normalised.contains("probiabeams") || normalised.contains("prob1abeams"))
                && normalised.stream().noneMatch(INFLATED_ERRORS::contains);
        if (publishedDiagram || INFLATED_ERRORS.contains(errors)) {
            warnings.accept(
                    columnOf(Field.MU_ERR) + " is already inflated for contamination: a mixture counts it twice."
                            + " Use these errors with --contaminant none");
        }
    }

    private String columnOf(Field field) {
        return columns.get(chosen.getOrDefault(field, -1));
    }
}
