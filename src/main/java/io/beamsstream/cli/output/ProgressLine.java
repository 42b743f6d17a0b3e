package io.beamsstream.cli.output;

import io.beamsstream.Internal;
import java.util.AbstractList;
import java.util.List;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One line of a terminal that says how far some work has come, and how long it has left. Any thread may report to it. */
@Internal
public final class ProgressLine implements AutoCloseable {
    private static final long REDRAW_MILLIS = 250;

    /** Sooner than this, a rate says more of the JIT compiler than of the work. */
    private static final double SECONDS_BEFORE_ESTIMATE = 1;

    private final Consumer<String> screen;
    private final String title;
    private final long began = System.nanoTime();
    private final @Nullable Timer timer;
    private long done;
    private long total;
    private String unit = "";
    private double share;
    private double secondsAtShare;
    private boolean closed;

    ProgressLine(String title, Consumer<String> screen, boolean isWatched) {
        this.title = title;
        this.screen = screen;
        timer = isWatched ? new Timer("progress", true) : null;
        if (timer != null) {
            // On a clock of its own, so that a long step does not look like a hang.
            timer.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            draw();
                        }
                    },
                    REDRAW_MILLIS,
                    REDRAW_MILLIS);
        }
    }

    /** A total that is not positive is unknown. */
    public void count(long done, long total, String unit) {
        count(done, total, unit, total > 0 ? (double) done / total : 0);
    }

    /** For work of which the count is only one part. */
    public synchronized void count(long done, long total, String unit, double shareOfAll) {
        this.done = done;
        this.total = total;
        this.unit = unit;
        share = shareOfAll;
        secondsAtShare = seconds();
    }

    /** A view of a list that counts each item as it is read. */
    public <T> List<T> counting(List<T> items, String unit) {
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                count(index, items.size(), unit);
                return items.get(index);
            }

            @Override
            public int size() {
                return items.size();
            }
        };
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (timer != null) {
            timer.cancel();
            screen.accept("");
        }
    }

    private synchronized void draw() {
        if (!closed) {
            String amount = total > 0
                    ? String.format(Locale.ROOT, "%,d of %,d %s, ", done, total, unit)
                    : done > 0 ? String.format(Locale.ROOT, "%,d %s, ", done, unit) : "";
            screen.accept(title + ": " + amount + time(share, secondsAtShare, seconds()));
        }
    }

    /** The time left at the rate so far. If that is not known, or has run out, the time spent. */
    static String time(double share, double secondsAtShare, double seconds) {
        double left = share > 0 && secondsAtShare >= SECONDS_BEFORE_ESTIMATE ? secondsAtShare / share - seconds : 0;
        return left > 0 ? "about " + duration(Math.ceil(left)) + " left" : duration(seconds) + " so far";
    }

    private static String duration(double seconds) {
        return seconds < 120
                ? (long) seconds + " s"
                : seconds < 7200 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
    }

    private double seconds() {
        return (System.nanoTime() - began) / 1e9;
    }
}
