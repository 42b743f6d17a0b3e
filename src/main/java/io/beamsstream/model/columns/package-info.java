/** Any likelihood's objects as primitive columns, in blocks that a kernel can keep in cache. */
@NullMarked
package io.beamsstream.model.columns;

import org.jspecify.annotations.NullMarked;
