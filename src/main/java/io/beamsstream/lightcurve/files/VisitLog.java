package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.SubsurveyNames;
import java.util.Comparator;
import java.util.List;

/**
 * The visits to one place on the sky. Numbers that nothing gives are NaN.
 *
 * @param z and {@code peakMjd} are of the supernova that was seen there, if there was one
 * @param visits in order of time
 */
@Internal
public record VisitLog(String subsurvey, double z, double peakMjd, double mwebv, List<Visit> visits) {
    /** The subsurvey gets the name that an analysis knows it by. */
    public VisitLog {
        subsurvey = SubsurveyNames.of(subsurvey).isEmpty() ? "-" : SubsurveyNames.of(subsurvey);
        visits = visits.stream().sorted(Comparator.comparingDouble(Visit::mjd)).toList();
    }

    public VisitLog in(String other) {
        return new VisitLog(other, z, peakMjd, mwebv, visits);
    }

    /** A colour needs two bands. */
    public boolean isUsable() {
        return visits.stream().map(Visit::band).distinct().limit(2).count() == 2;
    }
}
