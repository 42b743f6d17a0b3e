package io.beamsstream.model;

import java.util.List;
import java.util.Locale;

/** The shape of Υ(z), the contaminants' offset from the Ia relation. */
public enum ContaminantForm {
    /** Every object counts as Ia. */
    NONE,
    LINEAR("a0", "a1"),
    QUADRATIC("a0", "a1", "a2"),
    CUBIC("a0", "a1", "a2", "a3"),
    PADE("a0", "a1", "a2", "d"),
    /** A cubic about Hubble's law and not about the Ia relation, so contaminants say nothing about cosmology. */
    UNLINKED("a0", "a1", "a2", "a3");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> coefficients;

    ContaminantForm(String... coefficients) {
        this.coefficients = List.of(coefficients);
    }

    public List<String> coefficients() {
        return coefficients;
    }

    /** The name used in options and messages. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
