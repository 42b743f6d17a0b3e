package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.table.TableReader;
import io.beamsstream.catalog.table.TellingNames;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.calibration.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads light curves from any number of files, of any of the published kinds, with an optional table of objects. */
@Internal
public final class LightCurveReader {
    private static final int LISTED_FAULTS = 10;
    private static final List<String> OBJECT_COLUMNS = List.of("mwebv", SnanaHead.FIRST_ROW);

    /** Opens a file, or standard input, as a table. */
    public interface Opener {
        PlainTable open(Path file, List<String> expectedColumns) throws IOException, TableException;
    }

    /**
     * How to read.
     *
     * @param columns the photometry's column for a field, by the field's name
     * @param bandpasses null if they are not at hand, and bands get their usual names
     */
    public record Settings(
            Map<String, String> columns, @Nullable Path bandpasses, Calibration calibration, boolean skipBadRows) {}

    private final Settings settings;
    private final Map<String, String> mapped = new HashMap<>();
    private final Opener opener;
    private final BandNames bandNames;
    private final Curves curves = new Curves();
    private final Map<String, String> systemOfBand = new TreeMap<>();
    private final Set<String> unusedNames = new LinkedHashSet<>();
    private final Set<Path> filesRead = new HashSet<>();
    private final List<String> faults = new ArrayList<>();
    private int badRows;
    private int orphans;
    private int unusable;

    public LightCurveReader(Settings settings, Opener opener) throws IOException {
        this.settings = settings;
        this.opener = opener;
        bandNames = new BandNames(settings.bandpasses);
        settings.columns.forEach((field, column) -> mapped.put(
                EpochColumns.NAMES.keySet().stream()
                        .filter(name -> Field.normalise(name).equals(Field.normalise(field)))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(
                                "--column names the field " + UserText.quote(field) + ", but those of photometry are "
                                        + String.join(", ", EpochColumns.NAMES.keySet()))),
                column));
    }

    /** Whether a path holds light curves, and not a table of distances or fits. The opener must be able to read it again. */
    public static boolean holdsLightCurves(Path path, Opener opener) throws IOException, TableException {
        if (Files.isDirectory(path) || DataFileList.isList(path)) {
            return true;
        }
        PlainTable table = opener.open(path, EpochColumns.allNames(OBJECT_COLUMNS));
        Predicate<String> has = field ->
                table.find(EpochColumns.NAMES.getOrDefault(field, List.of()).toArray(String[]::new)) >= 0;
        return table.find(SnanaHead.FIRST_ROW) >= 0
                || (has.test("band") && (has.test("flux") || has.test("mag")) && table.find("mu", "x0") < 0);
    }

    public List<ObjectLightCurve> read(
            List<Path> paths, @Nullable Path objects, Consumer<String> notes, Consumer<String> warnings)
            throws IOException, TableException {
        return read(paths, objects, Matching.NONE, notes, warnings);
    }

    public List<ObjectLightCurve> read(
            List<Path> paths,
            @Nullable Path objects,
            Matching matching,
            Consumer<String> notes,
            Consumer<String> warnings)
            throws IOException, TableException {
        if (objects != null) {
            PlainTable table = opener.open(objects, OBJECT_COLUMNS);
            curves.list(table, faultsOf(objects));
            // Its covariances are those of an earlier fit.
            table.columns().stream()
                    .filter(name -> !TellingNames.isCovariance(name))
                    .forEach(unusedNames::add);
        }
        for (Path path : paths) {
            for (Path file : DataFileList.of(path)) {
                readFile(SnanaHead.headOf(file).orElse(file));
            }
        }
        if (!bandNames.renamed().isEmpty()) {
            notes.accept("Bands: " + String.join(", ", bandNames.renamed()));
        }
        report(warnings);
        curves.complete(matching);
        return curves.supernovae(warnings);
    }

    /** Those that some epoch is in. */
    public Set<String> bands() {
        return systemOfBand.keySet();
    }

    private void readFile(Path file) throws IOException, TableException {
        // A shell's *.FITS names both files of a pair.
        if (!filesRead.add(file.toAbsolutePath().normalize())) {
            return;
        }
        List<String> expected = EpochColumns.allNames(
                Stream.concat(OBJECT_COLUMNS.stream(), mapped.values().stream()).toList());
        PlainTable table = opener.open(file, expected);
        Map<String, String> keys = new LinkedHashMap<>(table.keys());
        if (table.find(SnanaHead.FIRST_ROW) >= 0) {
            SnanaHead head = new SnanaHead(table, file.toString(), curves, faultsOf(file));
            Path other = SnanaHead.photometryOf(file, table);
            PlainTable photometry = opener.open(other, expected);
            keys.putAll(photometry.keys());
            unusedNames.addAll(table.columns());
            readEpochs(photometry, other, keys, new EpochColumns(photometry, keys, mapped), head);
            head.requireAllSeen(photometry);
            return;
        }
        EpochColumns columns = new EpochColumns(table, keys, mapped);
        Facts header = TableReader.about(file.toString(), warning -> {}, unused -> Facts.ofHeader(keys));
        if (header.id.isEmpty()) {
            header.id = curves.onlyListedId()
                    .orElse(DataFileList.nameOf(file).replaceFirst("(\\.[A-Za-z]\\w*)?(\\.gz)?$", ""));
        }
        Owners owners = columns.id < 0
                ? Owners.ofHeader(header, table, file.toString(), curves)
                : Owners.ofColumns(header, table, columns, curves);
        readEpochs(table, file, keys, columns, owners);
    }

    private void readEpochs(PlainTable table, Path file, Map<String, String> keys, EpochColumns columns, Owners owners)
            throws TableException {
        unusedNames.addAll(columns.unused(keys));
        table.forEach(
                row -> {
                    if (columns.isSeparator(row)) {
                        if (owners instanceof SnanaHead head && head.owns(row)) {
                            throw row.fault(
                                    "a light curve ends here, within the rows of one object of the HEAD file. Are the two a pair?");
                        }
                        return;
                    }
                    Owners.Owner owner = owners.of(row);
                    if (owner.curve() == null) {
                        orphans++;
                        return;
                    }
                    Epoch epoch = columns.read(row, bandOf(row, columns, owner.survey()));
                    if (epoch == null) {
                        unusable++;
                    } else {
                        requireOneKnownSystem(row, epoch.band(), columns.systemOf(row));
                        owner.curve().epochs.add(epoch);
                    }
                },
                faultsOf(file));
    }

    private String bandOf(PlainTable.Row row, EpochColumns columns, String survey) throws TableException {
        String band = row.text(columns.band);
        return bandNames
                .find(survey, band)
                .orElseThrow(() -> row.fault(
                        "%s has no file for the band %s%s. Add one with that name and .dat; docs/light-curves.md says where to get it"
                                .formatted(
                                        settings.bandpasses,
                                        UserText.quote(band),
                                        survey.isEmpty() ? "" : " of the survey " + UserText.quote(survey))));
    }

    /** A band has one offset from AB, so all of its epochs must be in one system. */
    private void requireOneKnownSystem(PlainTable.Row row, String band, String stated) throws TableException {
        String system = stated.isEmpty() ? "ab" : stated.toLowerCase(Locale.ROOT);
        if (!system.equals("ab") && settings.calibration.abOffset(band) == null) {
            throw row.fault("the band %s is in the magnitude system %s. Give its abOffset in a --calibration file"
                    .formatted(UserText.quote(band), UserText.quote(stated)));
        }
        if (!systemOfBand.computeIfAbsent(band, unused -> system).equals(system)) {
            throw row.fault(
                    "the band " + UserText.quote(band) + " is in two magnitude systems; give each its own band name");
        }
    }

    private PlainTable.FaultAction faultsOf(Path file) {
        return fault -> {
            if (!settings.skipBadRows) {
                throw new TableException(
                        fault.getMessage() + "\nCorrect such rows, or leave them out with --skip-bad-rows.");
            }
            if (badRows++ < LISTED_FAULTS) {
                faults.add(file + ": " + fault.getMessage());
            }
        };
    }

    private void report(Consumer<String> warnings) {
        if (badRows > 0) {
            warnings.accept("skipped %d unusable %s:\n  %s%s"
                    .formatted(
                            badRows,
                            badRows == 1 ? "row" : "rows",
                            String.join("\n  ", faults),
                            badRows > faults.size() ? "\n  and " + (badRows - faults.size()) + " more" : ""));
        }
        TellingNames.warnOfUnused(
                unusedNames,
                "Map a column with --column, and take out flagged epochs yourself"
                        + (unusedNames.contains("ZEROPT")
                                ? ". SNANA's ZEROPT is the image's, and does not apply to FLUXCAL"
                                : ""),
                warnings);
        if (orphans > 0) {
            warnings.accept(orphans + " epochs belong to objects that --objects does not list, and were left out");
        }
        if (unusable > 0) {
            warnings.accept(unusable + " epochs have no flux or no positive error, and were left out");
        }
    }
}
