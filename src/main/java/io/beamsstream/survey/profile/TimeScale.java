package io.beamsstream.survey.profile;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.survey.Exposures;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** That of a stream's dates. Two streams of one survey must agree on an exposure's date, or it would count twice. */
enum TimeScale {
    /** That of the survey's own alerts, whichever it is. */
    NATIVE,

    /** UTC, in a stream whose survey uses TAI. */
    UTC;

    static TimeScale of(JsonNode profile) {
        return profile.has("timeScale")
                ? valueOf(ProfileFile.choice(profile, "timeScale", List.of("native", "utc"))
                        .toUpperCase(Locale.ROOT))
                : NATIVE;
    }

    @Nullable
    Double inTai(@Nullable Double mjd) {
        return mjd == null || this == NATIVE ? mjd : Double.valueOf(mjd + Exposures.TAI_LESS_UTC);
    }
}
