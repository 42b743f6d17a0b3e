package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.sky.SkyFacts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * How objects are completed by their positions.
 *
 * @param dust whether there is a dust map, so that an object with no dust lacks it and is not taken to have none
 * @param hosts whether there are galaxies
 */
@Internal
public record Matching(boolean dust, boolean hosts, Finder finder) {
    /** It still brings heliocentric redshifts to the CMB frame. */
    static final Matching NONE = new Matching(false, false, objects -> object -> object.additions(null, null));

    @Internal
    public interface Finder {
        /** The cells to add to any of these objects. */
        Function<SkyFacts, Map<String, String>> additionsFor(List<SkyFacts> objects) throws IOException, TableException;
    }

    boolean isByPosition() {
        return dust || hosts;
    }
}
