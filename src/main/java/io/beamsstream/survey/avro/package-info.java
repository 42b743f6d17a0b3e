/** Reading Avro in bounded time and memory: containers, schemas, and only the fields that are wanted. */
@NullMarked
package io.beamsstream.survey.avro;

import org.jspecify.annotations.NullMarked;
