package io.beamsstream.catalog;

import java.util.regex.Pattern;

/** Keeps text that users supplied from acting on whatever shows it. */
public final class UserText {
    private static final int QUOTED_LENGTH = 60;
    private static final Pattern FORMULA = Pattern.compile("(?s)(?![-+]?[0-9.]+([eE][-+]?[0-9]+)?$)\\s*[=+\\-@\t\r].*");

    private UserText() {}

    /** For messages: shortened, printable and in quotes. */
    public static String quote(String text) {
        String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
        return "'" + printable(shown) + "'";
    }

    /** For logs and headers: one line, with control and formatting characters written as escapes. */
    public static String printable(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(character -> {
            switch (Character.getType(character)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR -> shown.append("\\u%04x".formatted(character));
                default -> shown.appendCodePoint(character);
            }
        });
        return shown.toString();
    }

    /** For CSV: an apostrophe goes before anything that a spreadsheet would run as a formula. */
    public static String asCell(String text) {
        return FORMULA.matcher(text).matches() ? "'" + text : text;
    }
}
