package io.beamsstream.model.parameter;

import io.beamsstream.Internal;

/**
 * How a parameter is shown.
 *
 * @param symbol in plain text
 * @param detail what follows the symbol on an axis, such as its unit
 * @param note how not to read the number; empty for most
 * @param group the heading that it is listed under; empty in a model with too few parameters to need any
 */
@Internal
public record Label(String symbol, String detail, String latex, String note, String group) {
    public Label(String symbol, String detail, String latex, String note) {
        this(symbol, detail, latex, note, "");
    }

    public static Label of(String symbol, String latex) {
        return new Label(symbol, "", latex, "");
    }

    public static Label inMagnitudes(String symbol, String latex) {
        return new Label(symbol, " (mag)", latex, "");
    }

    public String caption() {
        return symbol + detail;
    }

    Label inGroup(String heading) {
        return new Label(symbol, detail, latex, note, heading);
    }

    Label forMember(String member) {
        String inLatex = member.matches("\\d+") ? member : "\\rm " + member.replace("_", "\\_");
        return new Label(symbol + " (" + member + ")", detail, latex + "^{(" + inLatex + ")}", note, group);
    }
}
