/** Public data sets: where their files come from, the cache that holds them, the names by which commands take them, and checksums. */
@NullMarked
package io.beamsstream.cli.data;

import org.jspecify.annotations.NullMarked;
