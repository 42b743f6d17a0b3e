package io.beamsstream.lightcurve.band;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Surveys;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.lightcurve.grid.DataFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds a survey's band in SNANA's calibration files, or else in a folder of bandpasses. Threads may share it. */
@Internal
public final class Bandpasses {
    private static final List<String> EXTENSIONS = List.of(".dat", ".txt", "");

    /** How surely a filter is meant for a survey, the surest last. */
    private enum Tie {
        NONE,
        ONLY_FILE,
        SAME_INSTRUMENT,
        /** Foundation's file in Pantheon+ states the survey PS1MD. */
        STATED_UNDER_ANOTHER_NAME,
        NAMED,
        STATED,
        STATED_AND_NAMED,
        GIVEN
    }

    private record Match(KcorFile file, KcorFile.Filter filter, Tie tie) {}

    private record Named(String survey, String band) {}

    final @Nullable Path folder;
    private final List<KcorFile> kcors;
    private final Map<String, Bandpass> loaded = new ConcurrentHashMap<>();

    /** Bounded, because the names come with the data. */
    private final LoadingCache<Named, List<Match>> matches =
            Caffeine.newBuilder().maximumSize(1000).executor(Runnable::run).build(this::search);

    public Bandpasses(@Nullable Path folder, List<KcorFile> kcors) {
        if (folder != null && !Files.isDirectory(folder)) {
            throw new IllegalArgumentException(
                    folder + ": there is no such bandpass folder. docs/light-curves.md says where to get one");
        }
        this.folder = folder;
        this.kcors = kcors;
    }

    /** Throws {@link IllegalArgumentException}, with the remedy, if there is none or the choice is not clear. */
    public Bandpass find(String survey, String band) {
        List<Match> found = matches(survey, band);
        if (found.size() > 1) {
            throw new IllegalArgumentException(
                    "both %s and %s could calibrate the band %s of the survey %s. Choose with --kcor SURVEY=FILE"
                            .formatted(
                                    found.get(0).file.path(),
                                    found.get(1).file.path(),
                                    UserText.quote(band),
                                    UserText.quote(survey)));
        }
        Bandpass bandpass = !found.isEmpty()
                ? found.get(0).filter.bandpass()
                : usesFolder(survey) ? loaded.computeIfAbsent(band, this::load) : null;
        if (bandpass == null) {
            throw new IllegalArgumentException(lacking(survey, band));
        }
        return bandpass;
    }

    /** Where the band's transmission and magnitude system come from, for a user. */
    public String sourceOf(String survey, String band) {
        List<Match> found = matches(survey, band);
        return found.isEmpty()
                ? "the bandpasses in " + folder + ", as AB"
                : found.get(0).file.path().getFileName() + ", on "
                        + UserText.printable(found.get(0).filter.bandpass().primary())
                                .toUpperCase(Locale.ROOT);
    }

    /** Says so if the band's file was made for another survey of the same camera, whose offsets differ. */
    public void checkSurvey(String survey, String band, Consumer<String> warnings) {
        for (Match match : matches(survey, band)) {
            Set<String> named = Surveys.namedIn(match.file.title());
            List<String> others = (named.isEmpty() ? match.filter.surveys() : named)
                    .stream()
                            .filter(other -> Surveys.areDifferent(other, survey)
                                    && Surveys.instrumentOf(other).equals(Surveys.instrumentOf(survey)))
                            .toList();
            if (match.tie.compareTo(Tie.NAMED) < 0 && !others.isEmpty()) {
                warnings.accept("%s is for the survey %s, and is used for %s. If that is meant, give --kcor SURVEY=FILE"
                        .formatted(match.file.path(), ColumnNames.list(others), UserText.quote(survey)));
            }
        }
    }

    /** Whether a calibration file has a filter that goes by this name for one of its surveys. */
    public boolean anyKcorHas(String band) {
        return kcors.stream()
                .flatMap(file -> file.filters().stream())
                .anyMatch(filter -> band.endsWith("_" + filter.letter()) || band.equals(filter.bandpass().name));
    }

    public boolean isInKcor(String survey, String band) {
        return !matches(survey, band).isEmpty();
    }

    /** A survey that has its own calibration file never mixes that with plain AB bands. */
    boolean usesFolder(String survey) {
        return folder != null && ownFiles(survey).isEmpty();
    }

    String lacking(String survey, String band) {
        String which = "the band " + UserText.quote(band)
                + (survey.isEmpty() ? "" : " of the survey " + UserText.quote(survey));
        List<KcorFile> own = ownFiles(survey);
        if (!own.isEmpty()) {
            return own.get(0).path() + " has no filter for " + which + ". Leave the band out with --bands";
        }
        return folder == null
                ? "no calibration file is known to be for " + which + ". Name one with --kcor SURVEY=FILE"
                : "%s has no file for %s. Add one with that name and .dat, or give --kcor; docs/light-curves.md says where to get it"
                        .formatted(folder, which);
    }

    private List<Match> matches(String survey, String band) {
        return kcors.isEmpty() || band.isEmpty() ? List.of() : matches.get(new Named(survey, band));
    }

    private List<Match> search(Named named) {
        List<KcorFile> own = ownFiles(named.survey);
        char letter = named.band.charAt(named.band.length() - 1);
        String instrument = BandNames.instrumentOf(named.survey, named.band);
        // SNANA writes LSST's y as Y.
        for (char wanted : letter == 'y' ? new char[] {'y', 'Y'} : new char[] {letter}) {
            TreeMap<Tie, List<Match>> found = (own.isEmpty() ? kcors : own)
                    .stream()
                            .flatMap(file -> file.filters().stream()
                                    .filter(filter -> filter.letter() == wanted)
                                    .map(filter ->
                                            new Match(file, filter, tie(file, filter, named.survey, instrument))))
                            .filter(match -> match.tie != Tie.NONE)
                            .collect(Collectors.groupingBy(Match::tie, TreeMap::new, Collectors.toList()));
            if (!found.isEmpty()) {
                return found.lastEntry().getValue();
            }
        }
        return List.of();
    }

    private Tie tie(KcorFile file, KcorFile.Filter filter, String survey, String instrument) {
        Tie bySurvey = tie(file, filter, survey);
        if (!file.givenFor().isEmpty()) {
            return bySurvey;
        }
        String own = BandNames.instrumentOf("", filter.bandpass().name);
        if (!own.equals(instrument) && Surveys.isInstrument(own) && Surveys.isInstrument(instrument)) {
            return Tie.NONE;
        }
        if (bySurvey != Tie.NONE) {
            return bySurvey;
        }
        if (own.equals(instrument)) {
            return Tie.SAME_INSTRUMENT;
        }
        return kcors.stream().filter(each -> each.givenFor().isEmpty()).count() == 1 ? Tie.ONLY_FILE : Tie.NONE;
    }

    private static Tie tie(KcorFile file, KcorFile.Filter filter, String survey) {
        String name = Surveys.comparable(survey);
        if (!file.givenFor().isEmpty()) {
            return file.givenFor().contains(name) ? Tie.GIVEN : Tie.NONE;
        }
        boolean named = name.length() > 2 && file.title().contains(name);
        if (!filter.surveys().contains(name)) {
            return named ? Tie.NAMED : Tie.NONE;
        }
        return named
                ? Tie.STATED_AND_NAMED
                : Surveys.namedIn(file.title()).isEmpty() ? Tie.STATED : Tie.STATED_UNDER_ANOTHER_NAME;
    }

    /** Those that are most surely the survey's own. */
    private List<KcorFile> ownFiles(String survey) {
        TreeMap<Tie, List<KcorFile>> files = kcors.stream()
                .collect(Collectors.groupingBy(
                        file -> file.filters().stream()
                                .map(filter -> tie(file, filter, survey))
                                .max(Comparator.naturalOrder())
                                .orElse(Tie.NONE),
                        TreeMap::new,
                        Collectors.toList()));
        files.remove(Tie.NONE);
        return files.isEmpty() ? List.of() : files.lastEntry().getValue();
    }

    /** A band's name comes with the data, so it must not be able to name a file outside the folder. */
    private @Nullable Bandpass load(String band) {
        for (String extension : band.matches("[A-Za-z0-9][\\w.+-]{0,99}") ? EXTENSIONS : List.<String>of()) {
            Path file = folder == null ? null : DataFiles.find(folder, band + extension);
            if (file != null) {
                return Bandpass.read(band, file);
            }
        }
        return null;
    }
}
