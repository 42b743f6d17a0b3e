package io.beamsstream.simulation;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.beamsstream.Internal;
import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.dust.Healpix;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A made-up map of Milky Way dust, which thins towards the Galactic poles and is as low as surveys choose theirs to be. */
@Internal
public final class SimulatedDust implements DustMap {
    public static final String FILE = "dust.fits";

    private static final Healpix GRID = new Healpix(16, false);
    private static final double LEAST = 0.005;
    private static final double MOST = 0.08;

    private static final int FITS_BLOCK = 2880;

    @Override
    public String name() {
        return FILE;
    }

    @Override
    public double at(Position position) {
        return valueOf(GRID.pixelOf(position.galactic()));
    }

    /** As a plain FITS array. */
    public byte[] toFits() {
        String header = Stream.of(
                        "SIMPLE  =                    T",
                        "BITPIX  =                  -32",
                        "NAXIS   =                    1",
                        String.format(Locale.ROOT, "NAXIS1  = %20d", GRID.pixels()),
                        "ORDERING= 'RING    '",
                        "COORDSYS= 'G       '",
                        "END")
                .map(card -> card + " ".repeat(80 - card.length()))
                .collect(Collectors.joining());
        int blocks = 1 + (Float.BYTES * GRID.pixels() + FITS_BLOCK - 1) / FITS_BLOCK;
        ByteBuffer file = ByteBuffer.allocate(blocks * FITS_BLOCK)
                .put((header + " ".repeat(FITS_BLOCK - header.length())).getBytes(US_ASCII));
        IntStream.range(0, GRID.pixels()).forEach(pixel -> file.putFloat((float) valueOf(pixel)));
        return file.array();
    }

    /** Rings run from pole to pole, and equal steps in their pixels are equal steps in the sine of the latitude. */
    private static double valueOf(int pixel) {
        double fromPlane = Math.abs(2.0 * pixel / GRID.pixels() - 1);
        return Math.round(1e4 * (MOST - (MOST - LEAST) * fromPlane)) / 1e4;
    }
}
