/** The role that infers: how a replica becomes the writer, takes in batches, and commits their estimates. */
@NullMarked
package io.beamsstream.stream.infer;

import org.jspecify.annotations.NullMarked;
