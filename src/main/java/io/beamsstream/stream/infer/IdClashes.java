package io.beamsstream.stream.infer;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.UserText;
import org.jboss.logging.Logger;

/** Notices when a detection that replaces another is probably of a different object with the same id. */
final class IdClashes {
    private static final Logger LOG = Logger.getLogger(IdClashes.class);

    /** A corrected redshift moves by less than this, beyond its errors: it is 3,000 km/s. */
    private static final double CORRECTION = 0.01;

    private static final double SIGMAS = 5;

    private long count;

    /** Warns at the first, and each time that the count doubles, so that a stream of them cannot flood the log. */
    void note(Detection earlier, Detection later) {
        if (isClash(earlier, later) && Long.bitCount(++count) == 1) {
            LOG.warnf(
                    "%s was replaced by a detection at another redshift, with no higher revision (%d so far). If these are different"
                            + " objects, give them different ids or surveys. If they are corrections, give them revisions",
                    UserText.quote(later.object().key()), count);
        }
    }

    static boolean isClash(Detection earlier, Detection later) {
        Measurement was = earlier.measurement();
        Measurement is = later.measurement();
        return was != null
                && is != null
                && later.revision() <= earlier.revision()
                && Math.abs(is.z() - was.z()) > CORRECTION + SIGMAS * Math.hypot(errorOf(was), errorOf(is));
    }

    private static double errorOf(Measurement measurement) {
        return Double.isNaN(measurement.zErr()) ? 0 : measurement.zErr();
    }
}
