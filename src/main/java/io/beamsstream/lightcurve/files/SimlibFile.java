package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.TableText;
import io.beamsstream.lightcurve.band.BandNames;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipException;

/**
 * Reads an SNANA cadence library, as its manual describes it: a header of keys, and then for each place a LIBID with keys of
 * its own and a line {@code S: MJD ID BAND GAIN NOISE SKYSIG PSF1 PSF2 RATIO ZPTAVG ZPTSIG} for each image.
 */
@Internal
public final class SimlibFile {
    /** Enough to get past any documentation. */
    private static final int SNIFFED_CHARACTERS = 1 << 18;

    private static final Pattern SIGN = Pattern.compile("(?m)^[ \\t]*(LIBID:|BEGIN LIBGEN)");
    private static final Pattern WORD = Pattern.compile("\\S+");

    /** About 100 MB. A library of Rubin's whole sky has twenty times as many, and a sample of its places is as good. */
    private static final int MOST_VISITS = 2_000_000;

    private static final double FWHM_PER_SIGMA = Math.sqrt(8 * Math.log(2));
    private static final double MAX_EBV = 10;

    /** Keys that change SNANA's noise, and have no counterpart here. */
    private static final Pattern UNUSED = Pattern.compile("TEMPLATE_(SKY|CCD)SIG|FLUXERR_(COR|ADD)");

    private final Path file;
    private final LightCurveReader.Settings settings;
    private final BandNames bandNames;
    private final Map<String, String> header = new HashMap<>();
    private final List<VisitLog> logs = new ArrayList<>();
    private final Set<String> unused = new TreeSet<>();

    /** The header's, and once a LIBID has begun that LIBID's too. */
    private Map<String, String> keys = header;

    private final List<Visit> visits = new ArrayList<>();
    private long line;
    private int places;
    private int keptEvery = 1;
    private long keptVisits;
    private int skipped;

    private SimlibFile(Path file, LightCurveReader.Settings settings) throws IOException {
        this.file = file;
        this.settings = settings;
        bandNames = settings.bandNames();
    }

    public static boolean isSimlib(Path file) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            return false;
        }
        CharBuffer start = CharBuffer.allocate(SNIFFED_CHARACTERS);
        try (InputStream input = Files.newInputStream(file)) {
            Reader text = TableText.reader(input);
            int read = 0;
            while (read >= 0 && start.hasRemaining()) {
                read = text.read(start);
            }
        } catch (ZipException | EOFException damaged) {
            return false;
        }
        return SIGN.matcher(start.flip()).find();
    }

    public static List<VisitLog> read(
            Path file, LightCurveReader.Settings settings, Consumer<String> notes, Consumer<String> warnings)
            throws IOException, TableException {
        SimlibFile library = new SimlibFile(file, settings);
        try (InputStream input = Files.newInputStream(file)) {
            library.readLines(new BufferedReader(TableText.reader(input)));
        } catch (ZipException | EOFException damaged) {
            throw new TableException(file + ": the compressed file is damaged or cut short");
        }
        library.report(notes, warnings);
        return library.logs;
    }

    private void readLines(BufferedReader text) throws IOException, TableException {
        boolean inDocumentation = false;
        for (String whole = text.readLine(); whole != null; whole = text.readLine()) {
            line++;
            int comment = whole.indexOf('#');
            List<String> words = WORD.matcher(comment < 0 ? whole : whole.substring(0, comment))
                    .results()
                    .map(MatchResult::group)
                    .toList();
            String first = words.isEmpty() ? "" : words.get(0);
            if (inDocumentation || first.equals("DOCUMENTATION:")) {
                // The manual's own examples misspell the closing key.
                inDocumentation = !first.endsWith("ATION_END:");
            } else if (first.equals("END_OF_SIMLIB:")) {
                break;
            } else if (first.equals("S:")) {
                readVisit(words);
            } else if (!first.equals("COMMENT:")) {
                readKeys(words);
            }
        }
        endPlace();
    }

    private void readKeys(List<String> words) throws TableException {
        for (int i = 0; i + 1 < words.size(); i++) {
            if (words.get(i).endsWith(":")) {
                String key = words.get(i).substring(0, words.get(i).length() - 1);
                if (key.equals("LIBID")) {
                    endPlace();
                    keys = new HashMap<>(header);
                } else if (UNUSED.matcher(key).matches()) {
                    unused.add(key);
                }
                keys.put(key, words.get(i + 1));
            }
        }
    }

    private void readVisit(List<String> words) throws TableException {
        try {
            visits.add(visitOf(words));
        } catch (TableException fault) {
            if (!settings.skipBadRows()) {
                throw new TableException(
                        fault.getMessage() + "\nCorrect such rows, or leave them out with --skip-bad-rows.");
            }
            skipped++;
        }
    }

    /** In photoelectrons, the variance is the source's count, plus the noise-equivalent area times a pixel's variance. */
    private Visit visitOf(List<String> words) throws TableException {
        String psfUnit = unit("PSF_UNIT", "PIXEL_SIGMA", "ARCSEC_FWHM", "NEA_PIXEL", "NEA_ARCSECSQ");
        boolean statesArea = psfUnit.startsWith("NEA");
        int zeroPointAt = statesArea ? 8 : 10;
        if (!keys.containsKey("LIBID") || words.size() < zeroPointAt + 2) {
            throw fault("an S: line must follow a LIBID, and hold MJD ID BAND GAIN NOISE SKYSIG "
                    + (statesArea ? "NEA" : "PSF1 PSF2 RATIO") + " ZPTAVG ZPTSIG");
        }
        String survey = keys.getOrDefault("SURVEY", "");
        String band =
                bandNames.find(survey, words.get(3)).orElseThrow(() -> fault(bandNames.lacking(survey, words.get(3))));
        double gain = number(words.get(4));
        boolean perPixel =
                unit("SKYSIG_UNIT", "ADU_PER_SQPIXEL", "ADU_PER_SQARCSEC").equals("ADU_PER_SQPIXEL");
        double sky = gain * number(words.get(6)) * (perPixel ? 1 : pixelSize());
        double area = statesArea ? number(words.get(7)) : areaOf(words.subList(7, 10));
        if (psfUnit.contains("ARCSEC")) {
            area /= Math.pow(pixelSize() * (statesArea ? 1 : FWHM_PER_SIGMA), 2);
        }
        double perElectron = Visit.fluxOf(number(words.get(zeroPointAt))) / gain;
        double skyVariance = area * (sky * sky + Math.pow(number(words.get(5)), 2)) * perElectron * perElectron;
        if (!(gain > 0 && skyVariance > 0 && Double.isFinite(skyVariance))) {
            throw fault("the gain, the PSF and the noise must be positive");
        }
        double relativeError = Math.pow(10, 0.4 * number(words.get(zeroPointAt + 1))) - 1;
        return new Visit(number(words.get(1)), band, skyVariance, perElectron, relativeError);
    }

    /** One over the integral of the square of two Gaussians, whose heights have the stated ratio. */
    private double areaOf(List<String> psf) throws TableException {
        double inner = Math.pow(number(psf.get(0)), 2);
        double outer = Math.pow(number(psf.get(1)), 2);
        double ratio = outer == 0 ? 0 : number(psf.get(2));
        return 4
                * Math.PI
                * Math.pow(inner + ratio * outer, 2)
                / (inner + ratio * ratio * outer + 4 * ratio * inner * outer / (inner + outer));
    }

    private double pixelSize() throws TableException {
        double size = optional("PIXSIZE");
        if (!(size > 0)) {
            throw fault("units of arcseconds need a PIXSIZE");
        }
        return size;
    }

    /** The first is the default. */
    private String unit(String key, String... known) throws TableException {
        String unit = keys.getOrDefault(key, known[0]);
        if (!List.of(known).contains(unit)) {
            throw fault(key + " is " + UserText.quote(unit) + ", and not one of " + String.join(", ", known));
        }
        return unit;
    }

    private void endPlace() throws TableException {
        if (!visits.isEmpty() && places++ % keptEvery == 0) {
            double mwebv = optional("MWEBV");
            if (mwebv > MAX_EBV) {
                throw fault("the LIBID that ends here has an MWEBV above 10");
            }
            String subsurvey = keys.getOrDefault("SUBSURVEY", keys.getOrDefault("SURVEY", ""));
            logs.add(new VisitLog(subsurvey, optional("REDSHIFT"), optional("PEAKMJD"), mwebv, visits));
            keptVisits += visits.size();
            if (keptVisits > MOST_VISITS) {
                keepEveryOther();
            }
        }
        visits.clear();
    }

    private void keepEveryOther() {
        List<VisitLog> kept = IntStream.range(0, logs.size())
                .filter(index -> index % 2 == 0)
                .mapToObj(logs::get)
                .toList();
        logs.clear();
        logs.addAll(kept);
        keptVisits = logs.stream().mapToLong(log -> log.visits().size()).sum();
        keptEvery *= 2;
    }

    /** NaN unless it is positive, since SNANA writes 0 or -9 for what is not given. */
    private double optional(String key) throws TableException {
        double value = number(keys.getOrDefault(key, "0"));
        return value > 0 ? value : Double.NaN;
    }

    private double number(String word) throws TableException {
        double value;
        try {
            value = Double.parseDouble(word);
        } catch (NumberFormatException notANumber) {
            value = Double.NaN;
        }
        if (!Double.isFinite(value)) {
            throw fault(UserText.quote(word) + " is not a number");
        }
        return value;
    }

    private TableException fault(String what) {
        return new TableException(file + ": line " + line + ": " + what);
    }

    private void report(Consumer<String> notes, Consumer<String> warnings) {
        if (!bandNames.renamed().isEmpty()) {
            notes.accept("Bands: " + String.join(", ", bandNames.renamed()));
        }
        if (keptEvery > 1) {
            notes.accept(file + " is large, so one LIBID in " + keptEvery + " is used");
        }
        if (skipped > 0) {
            warnings.accept(file + ": skipped " + skipped + " unusable " + (skipped == 1 ? "row" : "rows"));
        }
        if (!unused.isEmpty()) {
            warnings.accept(file + ": the noise that " + String.join(" and ", unused) + " would add is left out");
        }
    }
}
