package io.beamsstream.simulation;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The detections of one object: a geometric number of drafts, its last measurement, and perhaps a retraction. */
final class Revisions {
    /** A survey comes back to a field about this often. */
    static final double DAYS_APART = 3;

    /** Makes an earlier, rougher version of a measurement. */
    interface Drafter {
        Measurement draft(Measurement last, int stillToCome);
    }

    private Revisions() {}

    static List<Detection> history(
            ObjectId object,
            Measurement last,
            Drafter drafter,
            MockSpec.Timeline timeline,
            UniformRandomProvider random) {
        if (!timeline.hasRevisions()) {
            return List.of(new Detection(object, Detection.NO_REVISION, last));
        }
        int drafts = 0;
        while (random.nextDouble() * (1 + timeline.revisions()) >= 1) {
            drafts++;
        }
        List<Detection> history = new ArrayList<>();
        for (int stillToCome = drafts; stillToCome > 0; stillToCome--) {
            history.add(new Detection(object, history.size() + 1L, drafter.draft(last, stillToCome)));
        }
        history.add(new Detection(object, history.size() + 1L, last));
        if (random.nextDouble() < timeline.retractedShare()) {
            history.add(new Detection(object, history.size() + 1L, null));
        }
        return history;
    }
}
