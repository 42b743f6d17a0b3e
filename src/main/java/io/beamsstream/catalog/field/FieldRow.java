package io.beamsstream.catalog.field;

import java.util.List;
import java.util.function.Consumer;

/** What a row of the {@linkplain Field table of fields} can say. Lists of names are written with spaces between them. */
final class FieldRow {
    final String name;
    final Field.Range range;
    Field.Range observedRange;
    List<String> aliases;
    List<String> published = List.of();
    List<String> inHeaders = List.of();
    List<String> choices = List.of();
    String group;
    String doc = "";
    String observedDoc = "";
    double material;
    boolean inDetections = true;
    boolean loaded = true;
    boolean observed;
    boolean inSaltFit;
    boolean zeroIfAbsent;
    boolean lenient;
    boolean takesSentinels;

    private FieldRow(String name, double least, double greatest) {
        this.name = name;
        range = new Field.Range(least, greatest);
        observedRange = range;
        aliases = List.of(name);
        group = name;
    }

    static FieldRow number(String name, double least, double greatest) {
        return new FieldRow(name, least, greatest);
    }

    static FieldRow ofFit(String name, double least, double greatest) {
        return number(name, least, greatest).set(row -> row.inSaltFit = true);
    }

    static FieldRow other(String name, String... choices) {
        return number(name, Double.NaN, Double.NaN).set(row -> row.choices = List.of(choices));
    }

    /**
     * Senders were free to put anything under its names before it had a meaning. So it is read out of the extra fields, stored
     * by name, and refuses nothing: a value that it cannot take stays an extra field. No stored format changes for it.
     */
    FieldRow lenient() {
        return set(row -> row.lenient = true);
    }

    FieldRow inTables(String names) {
        return set(row -> row.aliases = List.of(names.split(" ")));
    }

    FieldRow published(String names) {
        return set(row -> row.published = List.of(names.split(" ")));
    }

    FieldRow inHeaders(String names) {
        return set(row -> row.inHeaders = List.of(names.split(" ")));
    }

    /** Observations and profiles have it too, and {@code assemble} passes the newest value on. */
    FieldRow observed() {
        return set(row -> row.observed = true);
    }

    FieldRow observed(double least, double greatest) {
        return observed().set(row -> row.observedRange = new Field.Range(least, greatest));
    }

    FieldRow onlyObserved() {
        return observed().set(row -> row.inDetections = false);
    }

    FieldRow notLoaded() {
        return set(row -> row.loaded = false);
    }

    /** The stream stores keep a group as one fact, under this name. */
    FieldRow group(String shared) {
        return set(row -> row.group = shared);
    }

    /** No smaller change in an observed value is worth a revision. */
    FieldRow material(double change) {
        return set(row -> row.material = change);
    }

    FieldRow zeroIfAbsent() {
        return set(row -> row.zeroIfAbsent = true);
    }

    /** A sentinel within its range is a value, such as a declination of -9, if the rest of its group is known. */
    FieldRow takesSentinels() {
        return set(row -> row.takesSentinels = true);
    }

    /** For the schemas. */
    FieldRow doc(String text) {
        return doc(text, text);
    }

    FieldRow doc(String ofDetection, String ofObservation) {
        return set(row -> row.doc = ofDetection).set(row -> row.observedDoc = ofObservation);
    }

    private FieldRow set(Consumer<FieldRow> change) {
        change.accept(this);
        return this;
    }
}
