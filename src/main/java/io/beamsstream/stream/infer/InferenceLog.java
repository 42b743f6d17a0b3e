package io.beamsstream.stream.infer;

import io.beamsstream.analysis.Inference;
import io.beamsstream.catalog.UserText;
import io.beamsstream.sampler.SamplingException;
import io.beamsstream.stream.monitor.InferenceMetrics;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Logs inference's slow work, and times it. */
record InferenceLog(InferenceMetrics metrics) implements Inference.Listener {
    private static final Logger LOG = Logger.getLogger(InferenceLog.class);

    /** A compared form's time counts towards its analysis. */
    @Override
    public void refreshed(String posterior, long nanos) {
        metrics.refreshes(posterior.replaceFirst("/.*", "")).record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void rebuilding(String posterior, int objects, String reason) {
        LOG.infof(
                "Rebuilding %s from the stored catalogue of %d objects, because %s",
                posterior, objects, UserText.printable(reason));
    }

    @Override
    public void failed(String posterior, RuntimeException failure) {
        LOG.errorf(
                failure instanceof SamplingException ? null : failure,
                "%s cannot be sampled, and will be tried again when its objects change: %s",
                posterior,
                SamplingException.reason(failure));
    }
}
