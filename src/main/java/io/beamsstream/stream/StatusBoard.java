package io.beamsstream.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.stream.kafka.RefusalException;
import io.beamsstream.stream.state.History;
import io.beamsstream.stream.state.Progress;
import io.beamsstream.stream.state.Results;
import io.quarkus.runtime.Quarkus;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** What this replica knows and how it is doing, for any thread to read. Only committed estimates appear here. */
@Singleton
public final class StatusBoard {
    private static final Logger LOG = Logger.getLogger(StatusBoard.class);

    /** What a replica is doing about inference. */
    public enum Role {
        RESTORING,
        STANDBY,
        WRITER,
        /** The process has only other roles. */
        NONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final ObjectMapper JSON = new ObjectMapper();

    private volatile Results committed = Results.NOTHING;
    private volatile Catalog catalog = new Catalog(Set.of());
    private volatile Role role = Role.RESTORING;
    private volatile boolean brokerReachable;
    private volatile boolean loginRefused;
    /** Also true for a process that is not meant to. */
    private volatile boolean assembling = true;

    private volatile boolean started;
    private volatile boolean stopping;
    private volatile boolean failed;

    StatusBoard() {}

    /** One for each analysis that has been built; empty until the first estimate. */
    public List<Report> reports() {
        return committed.reports();
    }

    /** An analysis's past estimates, oldest first. */
    public JsonNode history(String analysis) {
        return JSON.valueToTree(
                committed.histories().getOrDefault(analysis, History.NONE).points());
    }

    /** At most so many objects, spread evenly through the catalogue. */
    public List<Detection> someOfCatalog(int most) {
        return catalog.some(most);
    }

    @Internal
    public Stream<Detection> wholeCatalog() {
        return catalog.stream();
    }

    /** The current statement about an object. On the writer it may be one batch ahead of the reports. */
    public @Nullable Detection find(ObjectId object) {
        return catalog.get(object);
    }

    /** The objects of any survey that have this id. */
    @Internal
    public List<Detection> withId(String id) {
        return catalog.withId(id);
    }

    public Role role() {
        return role;
    }

    public boolean hasStarted() {
        return started;
    }

    public boolean isBrokerReachable() {
        return brokerReachable;
    }

    /** False only once a role has stopped for good. Waiting for the broker, or a long rebuild, is no failure. */
    public boolean isAlive() {
        return !failed;
    }

    /** Whether the API's answers are current. */
    public boolean isReady() {
        return brokerReachable && role != Role.RESTORING && assembling && !stopping && !failed;
    }

    /** The analyses that the writer is still building, and that have no report. */
    @Internal
    public List<String> building() {
        return committed.building();
    }

    /** Why the sampler has given up, by analysis. Only the writer knows. */
    @Internal
    public Map<String, String> failures() {
        return committed.failures();
    }

    /** Returns whether the results are new. */
    @Internal
    public boolean show(Results latest, Catalog source) {
        boolean changed = !latest.equals(committed);
        catalog = source;
        committed = latest;
        return changed;
    }

    /** Lets go of the catalogue too, so that two are never in memory at once. */
    @Internal
    public void restore() {
        role = Role.RESTORING;
        catalog = new Catalog(Set.of());
    }

    @Internal
    public void assume(Role next) {
        if (role != next) {
            role = next;
            LOG.infof("This replica is now %s", next == Role.WRITER ? "the writer" : "a standby");
        }
    }

    void forgoInference() {
        role = Role.NONE;
    }

    /** Returns whether that is a change. */
    @Internal
    public boolean setAssembling(boolean running) {
        boolean changed = assembling != running;
        assembling = running;
        return changed;
    }

    void start() {
        started = true;
    }

    @Internal
    public Progress progress() {
        return committed.progress();
    }

    @Internal
    public int catalogSize() {
        return catalog.size();
    }

    /** Whether it cannot be reached because it refuses this replica's credentials, or this replica its certificate. */
    @Internal
    public boolean isLoginRefused() {
        return loginRefused;
    }

    void setBrokerReachable(boolean reachable, boolean refused) {
        loginRefused = refused;
        brokerReachable = reachable;
    }

    @Internal
    public boolean isStopping() {
        return stopping;
    }

    void stop() {
        stopping = true;
    }

    /** Ends the process, because one of its threads has failed for good. */
    @Internal
    public void giveUp(String name, Throwable failure) {
        if (stopping) {
            return;
        }
        if (failure instanceof RefusalException) {
            LOG.error("Refusing to run: " + failure.getMessage());
        } else {
            LOG.error(
                    "The " + name + " role has failed. Nothing is lost: the next start resumes from the last commit",
                    failure);
        }
        failed = true;
        Quarkus.asyncExit(1);
    }
}
