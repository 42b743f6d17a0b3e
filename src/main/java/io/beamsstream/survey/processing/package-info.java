/** What the processors of both topologies share: parsing, dead letters, and the form of stored values. */
@NullMarked
package io.beamsstream.survey.processing;

import org.jspecify.annotations.NullMarked;
