package io.beamsstream.stream;

import io.beamsstream.Internal;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The service's own threads. None keeps the process alive. */
@Internal
public final class ServiceThreads {
    /** Work that takes longer is left uncommitted, and is done again after the next start. */
    public static final Duration STOP_GRACE = Duration.ofSeconds(8);

    /** Also gives a fenced writer time to learn that it has left the group, before it tries to write again. */
    public static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

    private static final int LOOK_MILLIS = 100;

    public interface Work {
        void run() throws Exception;
    }

    private ServiceThreads() {}

    /** Returns whether the service is to go on. */
    public static boolean pauseUnlessStopping(Duration pause, BooleanSupplier stopping) throws InterruptedException {
        for (long end = System.nanoTime() + pause.toNanos();
                !stopping.getAsBoolean() && System.nanoTime() - end < 0; ) {
            Thread.sleep(LOOK_MILLIS);
        }
        return !stopping.getAsBoolean();
    }

    static Thread start(String name, Consumer<Throwable> onFailure, Work work) {
        Thread thread = named(name).newThread(() -> {
            try {
                work.run();
            } catch (Exception | Error failure) {
                onFailure.accept(failure);
            }
        });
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
}
