package io.beamsstream.stream;

import io.beamsstream.Internal;
import io.beamsstream.stream.kafka.RefusalException;
import io.quarkus.runtime.Quarkus;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import org.jboss.logging.Logger;

/** The service's own threads. None keeps the process alive, and one that fails for good ends it. */
@Internal
public final class ServiceThreads {
    /** Work that takes longer is left uncommitted, and is done again after the next start. */
    public static final Duration STOP_GRACE = Duration.ofSeconds(8);

    /** Also gives a fenced writer time to learn that it has left the group, before it tries to write again. */
    public static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

    private static final Logger LOG = Logger.getLogger(ServiceThreads.class);

    public interface Work {
        void run() throws Exception;
    }

    private ServiceThreads() {}

    static Thread start(String name, StatusBoard board, Work work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (Exception | Error failure) {
                        giveUp(name, board, failure);
                    }
                },
                "beams-" + name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** For an executor, whose failures go to whoever gave it the work. */
    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(work, "beams-" + name);
            thread.setDaemon(true);
            return thread;
        };
    }

    public static void giveUp(String name, StatusBoard board, Throwable failure) {
        if (board.isStopping()) {
            return;
        }
        if (failure instanceof RefusalException) {
            LOG.error("Refusing to run: " + failure.getMessage());
        } else {
            LOG.error(
                    "The " + name + " role has failed. Nothing is lost: the next start resumes from the last commit",
                    failure);
        }
        board.fail();
        Quarkus.asyncExit(1);
    }
}
