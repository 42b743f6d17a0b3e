/**
 * Reading Avro in bounded time and memory: containers, schemas, and only the fields that are wanted. Avro's own readers trust
 * whatever lengths the data claims.
 */
@NullMarked
package io.beamsstream.survey.avro;

import org.jspecify.annotations.NullMarked;
