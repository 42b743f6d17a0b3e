package io.beamsstream.lightcurve.salt;

import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.field.Surveys;
import io.beamsstream.lightcurve.band.BandNames;
import io.beamsstream.lightcurve.band.Bandpass;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * The MAGSHIFT and WAVESHIFT of a retrained model. It was trained with those surveys' bands moved, so their light curves
 * must be fitted with the bands moved in the same way.
 */
final class TrainingShifts {
    /** @param filter its name, less any slash and letter after it */
    private record Shift(Set<String> surveys, String filter, double angstroms, double magnitudes) {
        boolean isOf(Bandpass band) {
            String name = band.name.replaceFirst("/.*", "");
            return filter.length() == 1
                    ? band.name.endsWith(filter)
                    : BandNames.usualName("", filter).equals(BandNames.usualName("", name));
        }

        /** CFA3K-B can be no other survey's, while PS1-g may be Foundation's or PS1MD's. */
        boolean isFor(String survey, List<Shift> all) {
            return surveys.contains(Surveys.comparable(survey))
                    || (filter.length() > 1
                            && surveys.stream()
                                    .noneMatch(own -> Surveys.instrumentOf(own).equals("ps1"))
                            && all.stream()
                                    .allMatch(other -> !other.filter.equals(filter) || other.surveys.equals(surveys)));
        }
    }

    private record Moved(Bandpass band, double angstroms, double magnitudes) {}

    private final List<Shift> shifts = new ArrayList<>();

    /** One object for each, because the grid of band models goes by identity. */
    private final Map<Moved, Bandpass> moved = new ConcurrentHashMap<>();

    TrainingShifts(ModelInfo info) {
        for (String key : List.of("MAGSHIFT", "WAVESHIFT", "LAMSHIFT")) {
            for (int line : info.linesOf(key)) {
                double value = info.numberAt(line, 2);
                shifts.add(new Shift(
                        BySurvey.surveysIn(info.wordAt(line, 0) + "="),
                        info.wordAt(line, 1).replaceFirst("/.*", ""),
                        key.equals("MAGSHIFT") ? 0 : value,
                        key.equals("MAGSHIFT") ? value : 0));
            }
        }
    }

    Bandpass appliedTo(Bandpass band, String survey) {
        double angstroms = 0;
        double magnitudes = 0;
        for (Shift shift : shifts) {
            if (shift.isOf(band) && shift.isFor(survey, shifts)) {
                angstroms += shift.angstroms;
                magnitudes += shift.magnitudes;
            }
        }
        return angstroms == 0 && magnitudes == 0
                ? band
                : moved.computeIfAbsent(
                        new Moved(band, angstroms, magnitudes), by -> band.shifted(by.angstroms, by.magnitudes));
    }

    /** The surveys for which this very filter has shifts, if this survey gets none of them. */
    Set<String> passedOver(Bandpass band, String survey) {
        List<Shift> ofBand = shifts.stream()
                .filter(shift -> shift.filter.length() > 1 && shift.isOf(band))
                .toList();
        return ofBand.stream().anyMatch(shift -> shift.isFor(survey, shifts))
                ? Set.of()
                : ofBand.stream()
                        .flatMap(shift -> shift.surveys.stream())
                        .collect(Collectors.toCollection(TreeSet::new));
    }
}
