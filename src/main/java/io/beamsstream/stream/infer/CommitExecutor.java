package io.beamsstream.stream.infer;

import io.beamsstream.stream.ServiceThreads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Runs commits one at a time on a thread of its own, so that the writer can work on the next batch meanwhile. Once one has
 * failed, every later call throws that failure, and nothing more is run.
 */
final class CommitExecutor implements AutoCloseable {
    private final ExecutorService thread = Executors.newSingleThreadExecutor(ServiceThreads.named("commit"));

    private Future<?> latest = CompletableFuture.completedFuture(true);

    /** Waits for the commit before it, and not for this one. */
    void start(ServiceThreads.Work commit) throws InterruptedException {
        finish();
        latest = thread.submit(() -> {
            commit.run();
            return true;
        });
    }

    void finish() throws InterruptedException {
        try {
            latest.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
