package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.table.RowReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the bandpass that a survey means by a band's name: {@code DES-g}, {@code desg} and DES's {@code g} are all {@code des_g}. */
final class BandNames {
    /** Surveys that go by another name than their camera's, with SNANA's numbers. */
    private static final Map<String, String> INSTRUMENTS = Map.of(
            "foundation",
            "ps1",
            "ps1md",
            "ps1",
            "panstarrs",
            "ps1",
            "150",
            "ps1",
            "15",
            "ps1",
            "10",
            "des",
            "rubin",
            "lsst",
            "12",
            "lsst",
            "1",
            "sdss");

    private static final Pattern OF_AN_INSTRUMENT =
            Pattern.compile("(.*[A-Za-z0-9])[-_:/. ]+([A-Za-z])|([A-Za-z0-9]{3,})([A-Za-z])");

    private record Stated(String survey, String band) {}

    /** Null where the bandpasses are somebody else's, as the service's are. */
    private final @Nullable Set<String> available;

    private final Map<Stated, Optional<String>> found = new LinkedHashMap<>();

    BandNames(@Nullable Path folder) throws IOException {
        if (folder == null) {
            available = null;
            return;
        }
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException(folder + ": no such folder");
        }
        try (Stream<Path> files = Files.list(folder)) {
            available = files.map(
                            file -> String.valueOf(file.getFileName()).replaceFirst("(\\.dat|\\.txt)?(\\.gz)?$", ""))
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }

    Optional<String> find(String survey, String band) {
        return found.computeIfAbsent(new Stated(survey, band), this::search);
    }

    /** Each name that was not taken as it stood, as in "g is des_g". */
    Set<String> renamed() {
        Set<String> renamed = new TreeSet<>();
        found.forEach((stated, band) -> band.filter(name -> !name.equals(stated.band))
                .ifPresent(name -> renamed.add(UserText.quote(stated.band) + " is " + name)));
        return renamed;
    }

    private Optional<String> search(Stated stated) {
        if (available != null && available.contains(stated.band)) {
            return Optional.of(stated.band);
        }
        String usual = usualName(stated);
        if (available == null) {
            return Optional.of(usual);
        }
        // R and r are different filters, so a survey that has both cannot have them in one file.
        boolean caseMatters = found.keySet().stream()
                .anyMatch(other -> other.survey.equals(stated.survey)
                        && other.band.equalsIgnoreCase(stated.band)
                        && last(other.band) != last(stated.band));
        List<String> alike = available.stream()
                .filter(name ->
                        Stream.of(usual, stated.band).map(Field::normalise).anyMatch(Field.normalise(name)::equals))
                .filter(name -> name.length() > 1)
                .toList();
        List<String> exact =
                alike.stream().filter(name -> last(name) == last(stated.band)).toList();
        List<String> best = exact.isEmpty() && !caseMatters ? alike : exact;
        boolean taken = caseMatters && best.size() == 1 && found.containsValue(Optional.of(best.get(0)));
        return best.size() == 1 && !taken ? Optional.of(best.get(0)) : Optional.empty();
    }

    private static String usualName(Stated stated) {
        Matcher parts = OF_AN_INSTRUMENT.matcher(stated.band);
        if (parts.matches()) {
            int first = parts.group(1) != null ? 1 : 3;
            return nameIn(parts.group(first), parts.group(first + 1));
        }
        return stated.band.length() == 1 && !stated.survey.isEmpty() ? nameIn(stated.survey, stated.band) : stated.band;
    }

    private static String nameIn(String survey, String letter) {
        String instrument = Field.normalise(RowReader.comparable(survey));
        // SNANA writes LSST's y as Y.
        return INSTRUMENTS.getOrDefault(instrument, instrument) + "_" + (letter.equals("Y") ? "y" : letter);
    }

    private static char last(String band) {
        return band.isEmpty() ? ' ' : band.charAt(band.length() - 1);
    }
}
