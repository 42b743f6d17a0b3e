/** What a posterior is made of: the interfaces of a likelihood and a factor, the settings, and the threads that evaluate them. */
@NullMarked
package io.beamsstream.model;

import org.jspecify.annotations.NullMarked;
