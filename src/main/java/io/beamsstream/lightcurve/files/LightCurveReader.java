package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.TemporaryFiles;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.catalog.table.TableReader;
import io.beamsstream.catalog.table.TellingNames;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.band.BandNames;
import io.beamsstream.lightcurve.band.Bandpass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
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
     * @param fitter null if its bandpasses are not at hand, and bands get their usual names
     */
    public record Settings(
            Map<String, String> columns, @Nullable Salt3Fitter fitter, Conventions conventions, boolean skipBadRows) {
        BandNames bandNames() throws IOException {
            return new BandNames(fitter == null ? null : fitter.bandpasses());
        }
    }

    /** A band that some epoch is in, and the survey whose it is. */
    @Internal
    public record Band(String survey, String name) {}

    private final Settings settings;
    private final Map<String, String> mapped = new HashMap<>();
    private final Opener opener;
    private final BandNames bandNames;
    private final HeaderOverrides overrides = new HeaderOverrides();
    private final TellingNames unused = new TellingNames();
    private final Curves curves;
    private final EpochFilter filter;
    private final Map<Band, String> systemOfBand = new LinkedHashMap<>();
    private final Set<Path> filesRead = new HashSet<>();
    private final List<String> faults = new ArrayList<>();
    private final List<String> cutShort = new ArrayList<>();
    private int badRows;
    private int orphans;
    private int unusable;

    public LightCurveReader(Settings settings, Opener opener) throws IOException {
        this.settings = settings;
        this.opener = opener;
        bandNames = settings.bandNames();
        curves = new Curves(settings.conventions, overrides);
        filter = new EpochFilter(settings.conventions, unused);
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
        if (Files.isDirectory(path) || Archive.is(path) || DataFileList.isList(path)) {
            return true;
        }
        PlainTable table = opener.open(path, EpochColumns.allNames(OBJECT_COLUMNS));
        Predicate<String> has = field ->
                table.find(EpochColumns.NAMES.getOrDefault(field, List.of()).toArray(String[]::new)) >= 0;
        return table.find(SnanaHead.FIRST_ROW) >= 0
                || ((has.test("band") || table.find("uJy") >= 0)
                        && (has.test("flux") || has.test("mag"))
                        && table.find("mu", "x0") < 0);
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
        for (Path path : settings.conventions.overrides()) {
            for (Path file : Files.isDirectory(path) ? DataFileList.inFolder(path) : List.of(path)) {
                overrides.add(file, opener.open(file, List.of("GALID")), faultsOf(file));
            }
        }
        if (objects != null) {
            PlainTable table = opener.open(objects, OBJECT_COLUMNS);
            // Its covariances are those of an earlier fit.
            Predicate<String> isUnused = name -> !TellingNames.isCovariance(name) && !FactsReader.reads(name);
            curves.list(table, unused.watch(table.columns(), isUnused), faultsOf(objects));
        }
        for (Path path : paths) {
            readPath(path);
        }
        if (!bandNames.renamed().isEmpty()) {
            notes.accept("Bands: " + String.join(", ", bandNames.renamed()));
        }
        filter.report(notes);
        overrides.report(notes, warnings);
        report(warnings);
        return curves.complete(matching, notes, warnings);
    }

    public Set<Band> bands() {
        return systemOfBand.keySet();
    }

    private void readPath(Path path) throws IOException, TableException {
        if (Archive.is(path)) {
            Path folder = TemporaryFiles.folder("beams-archive");
            try {
                readPath(Archive.unpack(path, folder));
            } catch (TableException e) {
                throw new TableException(String.valueOf(e.getMessage()).replace(folder.toString(), path.toString()));
            } finally {
                faults.replaceAll(fault -> fault.replace(folder.toString(), path.toString()));
                TemporaryFiles.delete(folder);
            }
            return;
        }
        for (Path file : DataFileList.of(path, faultsOf(null))) {
            readFile(SnanaHead.headOf(file).orElse(file), path);
        }
    }

    private void readFile(Path file, Path given) throws IOException, TableException {
        // A shell's *.FITS names both files of a pair.
        if (!filesRead.add(file.toAbsolutePath().normalize())) {
            return;
        }
        PlainTable table = open(file);
        Map<String, String> keys = new LinkedHashMap<>(table.keys());
        if (table.find(SnanaHead.FIRST_ROW) >= 0) {
            SnanaHead head = new SnanaHead(
                    table,
                    file.toString(),
                    curves,
                    unused.watch(table.columns(), name -> !FactsReader.reads(name)),
                    faultsOf(file));
            Path other = SnanaHead.photometryOf(file, table);
            PlainTable photometry = open(other);
            keys.putAll(photometry.keys());
            EpochColumns columns = new EpochColumns(photometry, keys, mapped);
            readEpochs(photometry, other, keys, columns, head, filter.of(file, given, keys, columns));
            head.requireAllSeen(photometry);
            return;
        }
        EpochColumns columns = new EpochColumns(table, keys, mapped);
        Facts header = TableReader.about(file.toString(), warning -> {}, none -> FactsReader.ofHeader(keys));
        if (header.id.isEmpty()) {
            header.id = curves.onlyListedId()
                    .orElse(DataFileList.nameOf(file).replaceFirst("(\\.[A-Za-z]\\w*)?(\\.gz)?$", ""));
        }
        Owners owners = columns.id < 0
                ? Owners.ofHeader(header, table, columns, file.toString(), curves)
                : Owners.ofColumns(header, table, columns, curves);
        boolean ofSnana = keys.containsKey("SNID") && Files.isRegularFile(file);
        long rows =
                readEpochs(table, file, keys, columns, owners, filter.of(file, ofSnana ? given : null, keys, columns));
        if (rows < NumberCells.parse(keys.getOrDefault("NOBS", ""))) {
            cutShort.add(DataFileList.nameOf(file));
        }
    }

    private PlainTable open(Path file) throws IOException, TableException {
        List<String> expected = EpochColumns.allNames(
                Stream.concat(OBJECT_COLUMNS.stream(), mapped.values().stream()).toList());
        return opener.open(file, expected).withConstants(mapped.values());
    }

    /** Returns how many rows there were. */
    private long readEpochs(
            PlainTable table,
            Path file,
            Map<String, String> keys,
            EpochColumns columns,
            Owners owners,
            EpochFilter.OfFile good)
            throws TableException {
        Predicate<String> isUnused = name -> columns.isUnused(name) && !FactsReader.reads(name);
        unused.seeKeys(keys, isUnused);
        Consumer<IntFunction<String>> watcher = unused.watch(table.columns(), isUnused);
        bandNames.declare(keys.getOrDefault("SURVEY", "").replaceFirst("\\(.*", ""), keys.getOrDefault("FILTERS", ""));
        long[] rows = {0};
        table.forEach(
                row -> {
                    rows[0]++;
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
                    } else if (isWanted(owner.survey(), row.text(columns.band))
                            && good.keeps(row, owner.curve().facts.id)) {
                        watcher.accept(row::text);
                        add(row, columns, owner.survey(), owner.curve());
                    }
                },
                faultsOf(file));
        return rows[0];
    }

    private boolean isWanted(String survey, String band) {
        return settings.fitter == null || settings.fitter.rules().takes(survey, band);
    }

    private void add(PlainTable.Row row, EpochColumns columns, String survey, Curves.Curve curve)
            throws TableException {
        String stated = row.text(columns.band);
        String band = bandNames.find(survey, stated).orElseThrow(() -> row.fault(bandNames.lacking(survey, stated)));
        Epoch epoch = columns.read(row, band);
        if (epoch == null) {
            unusable++;
        } else {
            requireOneKnownSystem(row, new Band(curve.survey(), band), columns.systemOf(row));
            curve.epochs.add(epoch);
        }
    }

    /** A band has one offset from AB, so all of its epochs must be in one system. If none is stated, it is the bandpass's own. */
    private void requireOneKnownSystem(PlainTable.Row row, Band band, String stated) throws TableException {
        Salt3Fitter fitter = settings.fitter;
        String own = fitter == null
                ? Bandpass.AB
                : fitter.bandpasses().find(band.survey, band.name).primary();
        String system = stated.isEmpty() ? own : Field.normalise(stated);
        if (!system.equals(own) && (fitter == null || fitter.calibration().abOffset(band.name) == null)) {
            throw row.fault("the band %s is in the magnitude system %s. %s"
                    .formatted(
                            UserText.quote(band.name),
                            UserText.quote(stated),
                            own.equals(Bandpass.AB)
                                    ? "Give its abOffset in a --calibration file, or a --kcor file of that system"
                                    : "Its --kcor file is for " + UserText.quote(own)));
        }
        if (!systemOfBand.computeIfAbsent(band, none -> system).equals(system)) {
            throw row.fault("the band " + UserText.quote(band.name)
                    + " is in two magnitude systems; give each its own band name");
        }
    }

    /** @param file null if the faults name theirs */
    private PlainTable.FaultAction faultsOf(@Nullable Path file) {
        return fault -> {
            if (!settings.skipBadRows) {
                throw new TableException(
                        fault.getMessage() + "\nCorrect such rows, or leave them out with --skip-bad-rows.");
            }
            if (badRows++ < LISTED_FAULTS) {
                faults.add((file == null ? "" : file + ": ") + fault.getMessage());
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
        unused.warn("Map a column with --column, and leave out flagged epochs with --photflag-mask", warnings);
        if (!cutShort.isEmpty()) {
            warnings.accept("these files have fewer epochs than their NOBS says, and may be cut short: "
                    + ColumnNames.list(cutShort));
        }
        if (orphans > 0) {
            warnings.accept(orphans + " epochs belong to objects that --objects does not list, and were left out");
        }
        if (unusable > 0) {
            warnings.accept(unusable + " epochs have no flux or no positive error, and were left out");
        }
    }
}
