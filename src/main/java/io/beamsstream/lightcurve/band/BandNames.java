package io.beamsstream.lightcurve.band;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Surveys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the bandpass that a survey means by a band's name: {@code DES-g}, {@code desg} and DES's {@code g} are all {@code des_g}. */
@Internal
public final class BandNames {
    private static final Pattern OF_AN_INSTRUMENT =
            Pattern.compile("(.*[A-Za-z0-9])[-_:/. ]+([A-Za-z])|([A-Za-z0-9]{3,})([A-Za-z])");

    private record Stated(String survey, String band) {}

    /** Null where the bandpasses are somebody else's, as the service's are. */
    private final @Nullable Bandpasses bandpasses;

    private final Set<String> files = new TreeSet<>();
    private final Set<String> withBothYs = new HashSet<>();
    private final Map<Stated, Optional<String>> found = new LinkedHashMap<>();

    public BandNames(@Nullable Bandpasses bandpasses) throws IOException {
        this.bandpasses = bandpasses;
        if (bandpasses != null && bandpasses.folder != null) {
            try (Stream<Path> all = Files.list(bandpasses.folder)) {
                all.forEach(file ->
                        files.add(String.valueOf(file.getFileName()).replaceFirst("(\\.dat|\\.txt)?(\\.gz)?$", "")));
            }
        }
    }

    /** Takes note of the letters of a header's FILTERS. */
    public void declare(String survey, String letters) {
        if (letters.contains("y") && letters.contains("Y")) {
            withBothYs.add(survey);
        }
    }

    public Optional<String> find(String survey, String band) {
        return found.computeIfAbsent(new Stated(survey, band), this::search);
    }

    /** Why {@link #find} found nothing, and what to do. */
    public String lacking(String survey, String band) {
        return Objects.requireNonNull(bandpasses).lacking(survey, band);
    }

    /** Each name that was not taken as it stood, as in "g is des_g". */
    public Set<String> renamed() {
        Set<String> renamed = new TreeSet<>();
        found.forEach((stated, band) -> band.filter(name -> !name.equals(stated.band))
                .ifPresent(name -> renamed.add(UserText.quote(stated.band) + " is " + name)));
        return renamed;
    }

    /** The camera that a band's name gives, or else its survey's. */
    public static String instrumentOf(String survey, String band) {
        Matcher parts = OF_AN_INSTRUMENT.matcher(band);
        return Surveys.instrumentOf(parts.matches() ? parts.group(parts.group(1) != null ? 1 : 3) : survey);
    }

    /** As {@code des_g}, with its letter as it was stated. */
    public static String usualName(String survey, String band) {
        return OF_AN_INSTRUMENT.matcher(band).matches() || (band.length() == 1 && !survey.isEmpty())
                ? instrumentOf(survey, band) + "_" + last(band)
                : band;
    }

    private Optional<String> search(Stated stated) {
        String exactly = usualName(stated.survey, stated.band);
        // SNANA writes LSST's y as Y.
        String usual = withBothYs.contains(stated.survey) ? exactly : exactly.replaceFirst("_Y$", "_y");
        if (bandpasses == null) {
            return Optional.of(usual);
        }
        if (bandpasses.isInKcor(stated.survey, exactly)) {
            return Optional.of(exactly);
        }
        if (!bandpasses.usesFolder(stated.survey)) {
            return Optional.empty();
        }
        if (files.contains(stated.band)) {
            return Optional.of(stated.band);
        }
        // R and r are different filters, so a survey that has both cannot have them in one file.
        boolean caseMatters = found.keySet().stream()
                .anyMatch(other -> other.survey.equals(stated.survey)
                        && other.band.equalsIgnoreCase(stated.band)
                        && last(other.band) != last(stated.band));
        List<String> alike = files.stream()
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

    private static char last(String band) {
        return band.isEmpty() ? ' ' : band.charAt(band.length() - 1);
    }
}
