/** The read-only HTTP API, health checks and metrics. */
@NullMarked
package io.beamsstream.web;

import org.jspecify.annotations.NullMarked;
