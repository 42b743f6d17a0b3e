package io.beamsstream.model.parameter;

import io.beamsstream.Internal;

/**
 * How a parameter is shown.
 *
 * @param symbol in plain text
 * @param detail what follows the symbol on an axis, such as its unit
 * @param note how not to read the number; empty for most
 */
@Internal
public record Label(String symbol, String detail, String latex, String note) {
    public static Label of(String symbol, String latex) {
        return new Label(symbol, "", latex, "");
    }

    public static Label inMagnitudes(String symbol, String latex) {
        return new Label(symbol, " (mag)", latex, "");
    }

    public String caption() {
        return symbol + detail;
    }

    Label forMember(String member) {
        return new Label(symbol + " (" + member + ")", detail, latex + "^{(" + member + ")}", note);
    }
}
