/** An odds scale for each classifier, around any likelihood. */
@NullMarked
package io.beamsstream.model.classifier;

import org.jspecify.annotations.NullMarked;
