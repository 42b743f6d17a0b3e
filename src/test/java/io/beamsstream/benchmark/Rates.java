package io.beamsstream.benchmark;

import java.time.Duration;
import java.util.Locale;

/** Timing for work that takes milliseconds, and the lines that the benchmarks print. */
final class Rates {
    private static final Duration WARM_UP = Duration.ofSeconds(5);
    private static final Duration MEASURE = Duration.ofSeconds(5);

    interface Work {
        /** Returns how many things it did. */
        int run() throws Exception;
    }

    private Rates() {}

    /** On this thread, once the JIT compiler has settled. */
    static double perSecond(Work work) throws Exception {
        repeat(work, WARM_UP);
        return repeat(work, MEASURE);
    }

    static void print(String what, double value, String unit) {
        System.out.printf(Locale.ROOT, "BENCHMARK %-72s %,12.2f %s%n", what, value, unit);
    }

    private static double repeat(Work work, Duration time) throws Exception {
        long began = System.nanoTime();
        long done = 0;
        while (System.nanoTime() - began < time.toNanos()) {
            done += work.run();
        }
        return done * 1e9 / (System.nanoTime() - began);
    }
}
