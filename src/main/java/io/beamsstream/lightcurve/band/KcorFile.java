package io.beamsstream.lightcurve.band;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.rows.FitsFile;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.Rows;
import io.beamsstream.lightcurve.grid.Curve;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.hipparchus.util.MathArrays;

/**
 * One of SNANA's calibration files, as its kcor.exe writes them.
 *
 * @param givenFor the surveys that the user has named for it, or none
 * @param title its own name and that of the input it was made from, in capitals
 */
@Internal
public record KcorFile(Path path, Set<String> givenFor, String title, List<Filter> filters) {
    private static final Pattern SURVEYS = Pattern.compile("SURVEY=\\S+");

    /** The near infrared is under 2 mag from AB. */
    private static final double MAX_OFFSET = 10;

    /** @param surveys those that the file says it is for, or none */
    record Filter(Bandpass bandpass, Set<String> surveys) {
        /** SNANA knows a filter by the last character of its name. */
        char letter() {
            return bandpass.name.charAt(bandpass.name.length() - 1);
        }
    }

    /** From a word of the form {@code [SURVEY,SURVEY=]FILE}. */
    public static KcorFile read(String word) {
        boolean labelled = !Files.exists(Path.of(word)) && word.contains("=");
        Path path = Path.of(labelled ? word.substring(word.indexOf('=') + 1) : word);
        if (!Files.isReadable(path) || Files.isDirectory(path)) {
            throw new IllegalArgumentException(path + ": there is no such calibration file");
        }
        try (InputStream input = Files.newInputStream(path)) {
            return read(path, labelled ? BySurvey.surveysIn(word) : Set.of(), input);
        } catch (IOException | TableException e) {
            throw new IllegalArgumentException(path + ": " + e.getMessage(), e);
        }
    }

    public static KcorFile read(Path path, Set<String> givenFor, InputStream input) throws IOException, TableException {
        FitsFile file = FitsFile.read(input);
        Map<String, Curve> transmissions = curves(table(file, "FilterTrans"), "FilterTrans");
        Rows standards = file.tables().get("primarysed");
        Map<String, Curve> spectra = standards == null ? Map.of() : curves(standards, "PrimarySED");
        Rows offsets = table(file, "ZPoff");
        int name = column(offsets, "Filter Name");
        int primary = column(offsets, "Primary Name");
        int ofPrimary = column(offsets, "ZPoff(Primary)");
        int ofPhotometry = column(offsets, "ZPoff(SNpot)");
        List<Filter> filters = new ArrayList<>();
        for (List<String> row : rowsOf(offsets)) {
            String filter = row.get(name);
            // A star marks a copy that is shifted in wavelength, for SNANA's own systematics.
            if (filter.isEmpty() || filter.startsWith("*")) {
                continue;
            }
            Curve transmission = transmissions.get(filter);
            double offset = NumberCells.parse(row.get(ofPrimary)) - NumberCells.parse(row.get(ofPhotometry));
            if (transmission == null || !(Math.abs(offset) < MAX_OFFSET)) {
                throw new TableException("the filter " + UserText.quote(filter) + " has no "
                        + (transmission == null ? "column in FilterTrans" : "usable offset in ZPoff"));
            }
            // A filter beyond the file's range of wavelengths is all zeros, and is as good as absent.
            if (Arrays.stream(transmission.ys).anyMatch(value -> value > 0)) {
                String standard = row.get(primary).toLowerCase(Locale.ROOT);
                var system = new Bandpass.MagnitudeSystem(
                        standard, offset, standard.equals(Bandpass.AB) ? null : spectra.get(row.get(primary)));
                filters.add(new Filter(
                        Bandpass.of(filter, transmission, system, path.toString()), surveysOf(filter, file)));
            }
        }
        String title = path.getFileName() + " "
                + file.keys().getOrDefault("INPUT_FILE", "").replaceFirst(".*/", "");
        return new KcorFile(path, givenFor, title.toUpperCase(Locale.ROOT), filters);
    }

    /** The comment of a filter's card says, since 2020. */
    private static Set<String> surveysOf(String filter, FitsFile file) {
        return file.keys().entrySet().stream()
                .filter(card ->
                        card.getKey().matches("FILT\\d+") && card.getValue().equals(filter))
                .flatMap(card -> SURVEYS.matcher(file.comments().getOrDefault(card.getKey(), ""))
                        .results())
                .flatMap(found -> BySurvey.surveysIn(found.group().replace("SURVEY=", "") + "=").stream())
                .filter(survey -> !Set.of("NONE", "NULL", "UNDEFINED").contains(survey))
                .collect(Collectors.toSet());
    }

    private static Rows table(FitsFile file, String name) throws TableException {
        Rows table = file.tables().get(name.toLowerCase(Locale.ROOT));
        if (table == null) {
            throw new TableException("it has no table " + name
                    + ", so it is cut short or is not the calibration FITS that SNANA's kcor.exe writes");
        }
        return table;
    }

    private static int column(Rows table, String name) throws TableException {
        if (!table.columns().contains(name)) {
            throw new TableException("its table ZPoff has no column " + name);
        }
        return table.columns().indexOf(name);
    }

    /** Each column after the first, which has the wavelengths. */
    private static Map<String, Curve> curves(Rows table, String name) throws TableException {
        List<List<String>> rows = rowsOf(table);
        Map<String, Curve> curves = new HashMap<>();
        double[] wavelengths = {};
        for (int column = 0; column < table.columns().size(); column++) {
            int at = column;
            double[] values = rows.stream()
                    .mapToDouble(row -> NumberCells.parse(row.get(at)))
                    .toArray();
            if (values.length < 2 || !Arrays.stream(values).allMatch(Double::isFinite)) {
                throw new TableException("the column %s of %s is not all numbers"
                        .formatted(UserText.quote(table.columns().get(column)), name));
            }
            if (column > 0) {
                curves.put(table.columns().get(column), new Curve(wavelengths, values));
            } else if (values[0] > 0 && MathArrays.isMonotonic(values, MathArrays.OrderDirection.INCREASING, true)) {
                wavelengths = values;
            } else {
                throw new TableException("the wavelengths of " + name + " are not positive and rising");
            }
        }
        return curves;
    }

    private static List<List<String>> rowsOf(Rows table) throws TableException {
        List<List<String>> rows = new ArrayList<>();
        table.forEachReadable(rows::add);
        return rows;
    }
}
