package io.beamsstream.stream.infer;

import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.kafka.RefusalException;
import io.beamsstream.stream.state.Progress;
import io.beamsstream.stream.state.Results;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;

/** Keeps stored results that were blinded in one way apart from a replica that is set to another. */
record BlindingGuard(ServiceSettings settings) {
    private static final Logger LOG = Logger.getLogger(BlindingGuard.class);

    void requireKeyOrConsent(Progress stored) {
        if (!stored.blinding().isEmpty() && settings.blinding().isEmpty() && !settings.unblind()) {
            throw new RefusalException(
                    "the stored results are blinded, and this replica has no key. Give it the key in"
                            + " BEAMS_BLINDING_KEY, or set beams.unblind=true to unblind for good. The state has been left untouched");
        }
    }

    /** A replica shows only results with its own blinding, so that its metrics and pages never hold two kinds. */
    Results visible(Results stored) {
        return stored.progress().blinding().equals(settings.blinding())
                ? stored
                : new Results(stored.progress(), List.of(), Map.of());
    }

    /** For the replica that is about to write. */
    void announceChange(Progress stored) {
        if (stored.sequence() > 0 && !stored.blinding().equals(settings.blinding())) {
            String change = stored.blinding().isEmpty()
                    ? "Blinding the results"
                    : settings.blinding().isEmpty() ? "Unblinding the results" : "The blinding key has changed";
            LOG.warnf(
                    "%s after estimate %d. The history starts again; messages that are already published stay as they are",
                    change, stored.sequence());
        }
    }
}
