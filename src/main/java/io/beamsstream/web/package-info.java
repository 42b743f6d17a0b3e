/** The read-only HTTP API, the dashboard behind it, and health checks. */
@NullMarked
package io.beamsstream.web;

import org.jspecify.annotations.NullMarked;
