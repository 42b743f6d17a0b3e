package io.beamsstream.catalog;

/** What a spectrum said about an object's type. */
public enum Confirmation {
    UNCONFIRMED(""),
    IA("Ia"),
    NON_IA("non-Ia");

    private final String label;

    Confirmation(String label) {
        this.label = label;
    }

    /** As written in messages and tables. */
    @Override
    public String toString() {
        return label;
    }
}
