package io.beamsstream.stream.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.RunningService;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes the requests of a browser that shows the dashboard, and now and then drops its connection without a word. */
final class OpenDashboard implements AutoCloseable {
    private static final Duration VISIT = Duration.ofSeconds(40);
    private static final int EVENTS_PER_REDRAW = 3;
    private static final List<String> PLOTS = List.of("/api/samples?x=omega_m&y=h0", "/api/history", "/api/hubble");

    private final RunningService service;
    private final AtomicInteger redraws = new AtomicInteger();
    private final Thread thread = new Thread(this::watch);
    private volatile boolean closed;
    private volatile Throwable failure;

    OpenDashboard(RunningService service) {
        this.service = service;
        thread.setDaemon(true);
        thread.start();
    }

    /** A subscription to the events. One that is never read stands for a sleeping laptop. */
    static Socket subscribe(RunningService service) throws IOException {
        Socket socket = new Socket(
                InetAddress.getLoopbackAddress(), URI.create(service.url()).getPort());
        socket.setSoLinger(true, 0);
        socket.setSoTimeout((int) BeamsProcess.PATIENCE.toMillis());
        socket.getOutputStream().write("GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(UTF_8));
        return socket;
    }

    int redraws() {
        assertThat(failure).isNull();
        return redraws.get();
    }

    @Override
    public void close() {
        closed = true;
    }

    private void watch() {
        try {
            while (!closed) {
                visit();
            }
        } catch (Exception | AssertionError e) {
            failure = e;
        }
    }

    private void visit() throws IOException, InterruptedException {
        assertThat(service.get("/").statusCode()).isEqualTo(200);
        long end = System.nanoTime() + VISIT.toNanos();
        try (Socket socket = subscribe(service)) {
            BufferedReader lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            for (int events = 0; !closed && System.nanoTime() < end; ) {
                if (lines.readLine().startsWith("data:") && ++events % EVENTS_PER_REDRAW == 0) {
                    redraw();
                }
            }
        }
    }

    /** A plot is unavailable while its analysis is rebuilt for a changed model. The page then goes on, and that redraw does not count. */
    private void redraw() throws IOException, InterruptedException {
        boolean whole = true;
        for (String plot : PLOTS) {
            int status = service.get(plot).statusCode();
            assertThat(status).as(plot).isIn(200, 503);
            whole &= status == 200;
        }
        if (whole) {
            redraws.incrementAndGet();
        }
    }
}
