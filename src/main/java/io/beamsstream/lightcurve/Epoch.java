package io.beamsstream.lightcurve;

/**
 * One measurement of flux.
 *
 * @param band the name of a bandpass file, without its extension
 * @param zp the AB magnitude of a flux of 1
 */
public record Epoch(double mjd, String band, double flux, double fluxErr, double zp) {}
