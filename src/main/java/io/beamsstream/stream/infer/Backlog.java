package io.beamsstream.stream.infer;

/** How much input waits for the writer, which decides how it spends its time. */
enum Backlog {
    /** Nothing seems to wait. Each commit is waited for, and there is time for a snapshot. */
    NONE,
    /** The last batch was full, so more may wait. A snapshot is put off. */
    SMALL,
    /** Far behind. Fewer particles will do, and the next batch is worked on while this one commits. */
    LARGE
}
