package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.Provenance;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.codec.DetectionBuilder;
import io.beamsstream.catalog.codec.RedshiftFitCodec;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.field.Surveys;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.Rows;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Turns a table's rows into detections. */
@Internal
public final class RowReader implements Rows.Visitor {

    private static final Set<String> YES = Set.of("true", "t", "yes", "y", "1", "1.0");
    private static final Set<String> NO = Set.of("false", "f", "no", "n", "0", "0.0");

    /** What a spreadsheet leaves of a long numeric id. */
    private static final Pattern ROUNDED_ID = Pattern.compile("\\d([.,]\\d+E\\+?|E\\+|[.,]\\d+e\\+)\\d\\d");

    /** Sees each usable row, and may change its detection. */
    interface Inspection {
        Detection of(Detection detection, List<String> cells);
    }

    private final Inspection inspection;

    private final UsableRows found;

    private final List<String> columns;
    private final ColumnMapping mapping;
    private final boolean eitherDistance;
    private final int[] extraColumns;
    private final Set<String> confirmedSurveys = new HashSet<>();
    private final NumberCells numbers = new NumberCells();

    RowReader(
            List<String> columns,
            ColumnMapping mapping,
            TableOptions options,
            Predicate<String> keepsExtra,
            Inspection inspection,
            UsableRows found) {
        this.inspection = inspection;
        this.found = found;
        this.columns = columns;
        this.mapping = mapping;
        eitherDistance = options.distance() == TableOptions.Distance.EITHER;
        extraColumns = IntStream.of(mapping.extraColumns())
                .filter(column -> Provenance.isField(columns.get(column))
                        || (options.keepExtras() && keepsExtra.test(columns.get(column))))
                .toArray();

        options.confirmedSurveys().forEach(survey -> confirmedSurveys.add(Surveys.comparable(survey)));
    }

    @Override
    public void row(long line, List<String> cells) throws TableException {
        try {
            found.add(line, inspection.of(read(line, cells).build(mapping.needsProbability()), cells));
        } catch (InvalidDetectionException e) {
            Field field = e.field();
            found.lacksProbabilities |=
                    field == Field.P_IA && (e.reason() == Reason.SENTINEL || e.reason() == Reason.MISSING_FIELD);
            unreadable(line, field == null ? e.fault() : mapping.describe(field) + " " + e.fault());
        }
    }

    @Override
    public void unreadable(long line, String fault) {
        found.skip(line, fault);
    }

    private DetectionBuilder read(long line, List<String> cells) throws InvalidDetectionException, TableException {
        DetectionBuilder builder = new DetectionBuilder();
        if (mapping.usesMu() && !eitherDistance) {
            builder.requireMu();
        }
        for (Map.Entry<Field, Integer> source : mapping.fields().entrySet()) {
            Field field = source.getKey();
            String cell = cells.get(source.getValue());
            if (field == Field.ID || field == Field.SURVEY || !NumberCells.isEmpty(cell)) {
                set(builder, field, line, cell);
            }
        }
        if (!confirmedSurveys.isEmpty()
                && !builder.isConfirmed()
                && confirmedSurveys.contains(Surveys.comparable(builder.survey()))) {
            builder.setConfirmed(Confirmation.IA.toString());
        }
        if (mapping.usesMu() && !mapping.fields().containsKey(Field.MU_ERR)) {
            builder.setNumber(Field.MU_ERR, 0);
        }
        mapping.shifts.read(line, cells, numbers, builder);
        for (int column : extraColumns) {
            String cell = cells.get(column);
            double number = NumberCells.parse(cell);
            if (!Double.isNaN(number)) {
                builder.extras.add(columns.get(column), number);
            } else if (!NumberCells.isEmpty(cell) && mapping.fields().getOrDefault(Field.ID, -1) != column) {
                builder.extras.add(columns.get(column), cell);
            }
        }
        return builder;
    }

    private void set(DetectionBuilder builder, Field field, long line, String cell)
            throws InvalidDetectionException, TableException {
        String word = field.isNumeric() ? cell : cell.toLowerCase(Locale.ROOT);
        switch (field) {
            case ID -> builder.setId(unrounded(cell));
            case SURVEY -> builder.setSurvey(cell);
            case SUBSURVEY -> builder.setSubsurvey(cell);
            case REDSHIFT_FIT -> {
                if (!Sentinels.isSentinel(NumberCells.parse(cell))) {
                    builder.setRedshiftFit(RedshiftFitCodec.fromCell(cell));
                }
            }
            case REVISION -> builder.setRevision(cell);
            // A flag that says "no spectrum" does not say "not a Ia".
            case CONFIRMED -> builder.setConfirmed(YES.contains(word) ? "Ia" : NO.contains(word) ? "" : cell);
            case RETRACTED -> {
                if (!YES.contains(word) && !NO.contains(word) && !Sentinels.isSentinel(NumberCells.parse(cell))) {
                    throw unexpected(field, cell, "true or false");
                }
                builder.setRetracted(YES.contains(word));
            }
            default -> {
                if (field.isLenient()) {
                    builder.extras.offer(field, NumberCells.parse(cell));
                } else if (field.isInSaltFit() && mapping.usesMu()) {
                    setBesideMu(builder, field, cell);
                } else {
                    double value = numbers.read(line, cell);
                    if (Double.isNaN(value)) {
                        throw unexpected(field, cell, "a finite number");
                    }
                    builder.setNumber(field, value);
                }
            }
        }
    }

    /** Nothing in a fit that the row can do without may make the row or the table unusable. */
    private static void setBesideMu(DetectionBuilder builder, Field field, String cell) {
        try {
            builder.setNumber(field, NumberCells.parse(cell));
        } catch (InvalidDetectionException fault) {
            builder.spoilFit(fault);
        }
    }

    public static boolean isYes(String cell) {
        return YES.contains(cell.toLowerCase(Locale.ROOT));
    }

    public static boolean isNo(String cell) {
        return NO.contains(cell.toLowerCase(Locale.ROOT));
    }

    public static String unrounded(String id) throws InvalidDetectionException {
        if ((id.indexOf('+') >= 0 || id.indexOf('.') == 1)
                && ROUNDED_ID.matcher(id).matches()) {
            throw unexpected(Field.ID, id, "a whole id: a spreadsheet has rounded it, so export the column as text");
        }
        return id;
    }

    private static InvalidDetectionException unexpected(Field field, String cell, String wanted) {
        return new InvalidDetectionException(
                Reason.WRONG_TYPE, field, "is " + UserText.quote(cell) + ", not " + wanted);
    }
}
