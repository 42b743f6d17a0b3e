package io.beamsstream.cli.commands;

import java.util.List;
import sun.misc.Signal;

/** Turns SIGTERM and Ctrl-C into an orderly stop with status 0. Shutdown hooks run in no order, and exit with 143. */
final class StopSignals {
    private StopSignals() {}

    static void onStop(Runnable stop) {
        for (String name : List.of("TERM", "INT")) {
            Signal.handle(new Signal(name), signal -> stop.run());
        }
    }
}
