package io.beamsstream.model;

import java.util.List;
import java.util.Locale;

/** Which cosmological parameters are free. */
public enum CosmologyForm {
    LCDM("omega_m", "omega_lambda", "h0"),
    FLAT_LCDM("omega_m", "h0"),
    FLAT_WCDM("omega_m", "w0", "h0"),
    FLAT_W0WA("omega_m", "w0", "wa", "h0");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> parameters;

    CosmologyForm(String... parameters) {
        this.parameters = List.of(parameters);
    }

    List<String> parameters() {
        return parameters;
    }

    /** The name used in options and messages. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
