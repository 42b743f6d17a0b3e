package io.beamsstream.benchmark;

import java.util.regex.Pattern;

/** How much of a long benchmark to run. */
final class Scope {
    private Scope() {}

    /** At most -Dobjects. */
    static int objects(int usual) {
        return Math.min(usual, Integer.getInteger("objects", usual));
    }

    /** -Dcases is a regular expression, of which a case's name must hold a match. */
    static boolean includes(String name) {
        return Pattern.compile(System.getProperty("cases", "")).matcher(name).find();
    }
}
