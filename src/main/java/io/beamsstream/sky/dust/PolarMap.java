package io.beamsstream.sky.dust;

import io.beamsstream.sky.Position;
import java.io.IOException;

/** One Galactic hemisphere in Lambert's equal-area projection, as in appendix C of Schlegel, Finkbeiner and Davis 1998. */
final class PolarMap {
    /** Four times the published size. */
    private static final int MAX_WIDTH = 16_384;

    /** 1 for the north, and −1 for the south. */
    final int hemisphere;

    private final int width;
    private final double radius;
    private final double centreX;
    private final double centreY;
    private final Pixels pixels;

    PolarMap(FitsData file) throws IOException {
        hemisphere = hemisphereOf(file);
        FitsData.Column row = file.columns().get(0);
        width = row.repeat();
        if (hemisphere == 0 || file.isTable() || width != file.rows() || width < 2 || width > MAX_WIDTH) {
            throw new IllegalArgumentException("it is not a square image of a hemisphere, with the key LAM_NSGP");
        }
        radius = file.number("LAM_SCAL", width / 2.0);
        centreX = file.number("CRPIX1", (width + 1) / 2.0) - 1;
        centreY = file.number("CRPIX2", (width + 1) / 2.0) - 1;
        pixels = new Pixels(width * width);
        for (int pixel = 0; pixel < width * width; pixel++) {
            pixels.set(pixel, file.next(row));
        }
    }

    /** Zero for a file of another kind. */
    static int hemisphereOf(FitsData file) {
        boolean zenithal = file.text("CTYPE1").equals("GLON-ZEA");
        return (int) Math.signum(file.number("LAM_NSGP", zenithal ? file.number("CRVAL2", 0) : 0));
    }

    /** Interpolated between those of the four nearest pixels that have values. */
    double at(Position galactic) {
        double fromPole = radius * Math.sqrt(1 - hemisphere * Math.sin(Math.toRadians(galactic.dec())));
        double x = centreX + fromPole * Math.cos(Math.toRadians(galactic.ra()));
        double y = centreY - hemisphere * fromPole * Math.sin(Math.toRadians(galactic.ra()));
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 4; corner++) {
            int column = (int) Math.floor(x) + corner % 2;
            int row = (int) Math.floor(y) + corner / 2;
            boolean inside = column >= 0 && column < width && row >= 0 && row < width;
            double value = inside ? pixels.get(row * width + column) : Double.NaN;
            if (!Double.isNaN(value)) {
                double weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
                sum += weight * value;
                weights += weight;
            }
        }
        return sum / weights;
    }
}
