/**
 * What the service stores in Kafka, and how it is read back: the state topic and its snapshots.
 *
 * <p>A snapshot is made while the stream runs, so a page may hold a change that is not committed yet. The writer therefore notes
 * the state topic's end, writes the pages, commits once more, and only then writes the head.
 *
 * <p>Releases without a digest stored other words as a checkpoint's settings, and still resume. A release that knows only version 1
 * stored a table's SALT columns and a numeric subsurvey as extra fields, which are read as a fit and a subsurvey. Snapshots of
 * versions 1 and 2 kept only the extra fields that a cut named, so one whose objects had others is passed over. Fields that are later
 * than the first release are stored by name among the extra ones, so a new field needs no new version.
 */
@NullMarked
package io.beamsstream.stream.state;

import org.jspecify.annotations.NullMarked;
