/** Reads light curves as they are published: tables of photometry, SNANA's FITS pairs and text files, and sncosmo's tables. */
@NullMarked
package io.beamsstream.lightcurve.files;

import org.jspecify.annotations.NullMarked;
