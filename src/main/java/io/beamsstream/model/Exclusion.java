package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;

/**
 * Why an object is left out of an analysis.
 *
 * @param reason one of a few, since it becomes a metric's label
 * @param name what in the data the reason is about; empty for most
 */
@Internal
public record Exclusion(String reason, String name) {
    /** Of an object that was fitted over redshift, where the likelihood cannot integrate over it. */
    public static final Exclusion FITTED_REDSHIFT = new Exclusion("fitted redshift");

    public Exclusion(String reason) {
        this(reason, "");
    }

    @Override
    public String toString() {
        return name.isEmpty() ? reason : reason + " " + UserText.quote(name);
    }
}
