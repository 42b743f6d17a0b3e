package io.beamsstream.sky.dust;

import io.beamsstream.Internal;
import io.beamsstream.sky.Position;

/**
 * Finds the pixel of a position, by the equations of Górski et al. 2005. Maven Central has no HEALPix library, and a map needs no
 * more of one than this.
 */
@Internal
public record Healpix(int side, boolean nested) {
    public Healpix {
        if (side < 1 || (nested && Integer.bitCount(side) != 1)) {
            throw new IllegalArgumentException("its NSIDE is " + side + ", which no map of that ordering has");
        }
    }

    public int pixels() {
        return 12 * side * side;
    }

    public int pixelOf(Position position) {
        double height = Math.sin(Math.toRadians(position.dec()));
        double quadrants = position.ra() / 90;
        return Math.abs(height) <= 2.0 / 3 ? inBelt(height, quadrants) : inCap(position.dec(), quadrants);
    }

    /** Here the pixels' edges are two families of straight lines, which rise and fall towards the east. */
    private int inBelt(double height, double quadrants) {
        int rising = (int) (side * (0.5 + quadrants - 0.75 * height));
        int falling = (int) (side * (0.5 + quadrants + 0.75 * height));
        if (nested) {
            int west = Math.min(rising, falling) / side % 4;
            int face = west + (rising / side == falling / side ? 4 : rising < falling ? 0 : 8);
            return inFace(face, falling % side, side - 1 - rising % side);
        }
        int ring = side + rising - falling;
        int along = Math.floorMod(Math.floorDiv(rising + falling - side + 1 + ring % 2, 2), 4 * side);
        return 2 * side * (side - 1) + 4 * side * ring + along;
    }

    private int inCap(double dec, double quadrants) {
        // The distance from the pole in rings, in a form that keeps its precision there.
        double rings = side * Math.sqrt(6) * Math.sin(Math.toRadians(90 - Math.abs(dec)) / 2);
        int quadrant = (int) quadrants;
        int fromWest = Math.min(side - 1, (int) ((quadrants - quadrant) * rings));
        int fromEast = Math.min(side - 1, (int) ((quadrant + 1 - quadrants) * rings));
        if (nested) {
            return dec > 0
                    ? inFace(quadrant, side - 1 - fromEast, side - 1 - fromWest)
                    : inFace(quadrant + 8, fromWest, fromEast);
        }
        int ring = fromWest + fromEast + 1;
        int along = quadrant * ring + fromWest;
        return along + (dec > 0 ? 2 * ring * (ring - 1) : pixels() - 2 * ring * (ring + 1));
    }

    private int inFace(int face, int x, int y) {
        int interleaved = 0;
        for (int bit = 0; 1 << bit < side; bit++) {
            interleaved |= (((x >> bit) & 1) + 2 * ((y >> bit) & 1)) << (2 * bit);
        }
        return face * side * side + interleaved;
    }
}
