package io.beamsstream.testing;

import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Position;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;

/** Objects among galaxies where a join by position is hardest: at the poles, at right ascension 0, and on the borders of zones. */
public record CrowdedSky(List<Position> objects, List<Galaxy> galaxies) {
    private static final List<Position> FIELDS = List.of(
            new Position(0, 90),
            new Position(0, -90),
            new Position(0, 0),
            new Position(359.999, -30.1),
            new Position(180, 89.9));

    public static CrowdedSky draw(Random random, int objectsInField) {
        List<Position> objects = new ArrayList<>();
        List<Galaxy> galaxies = new ArrayList<>();
        for (Position field : FIELDS) {
            for (int i = 0; i < objectsInField; i++) {
                objects.add(near(field, random));
                for (int other = 0; other < 2; other++) {
                    double a = Math.exp(random.nextDouble(-1, 3));
                    galaxies.add(new Galaxy(
                            "g" + galaxies.size(),
                            near(field, random),
                            new Galaxy.Shape(a, a * random.nextDouble(0.2, 1), random.nextDouble(180)),
                            random.nextInt(5) == 0
                                    ? null
                                    : new Galaxy.Redshift(random.nextDouble(0.1, 1), 0.001, false, List.of()),
                            10));
                }
            }
        }
        return new CrowdedSky(objects, galaxies);
    }

    /** By brute force, and with vectors in place of the product's trigonometry. */
    public Optional<Galaxy> hostOf(Position object) {
        return galaxies.stream()
                .filter(galaxy -> offset(galaxy.position(), object).getNorm() < 60 && distance(galaxy, object) < 4)
                .min(Comparator.comparingDouble(galaxy -> distance(galaxy, object)));
    }

    private static double distance(Galaxy galaxy, Position object) {
        RealVector offset = offset(galaxy.position(), object);
        double angle = Math.toRadians(galaxy.shape().positionAngle());
        return Math.hypot(
                offset.dotProduct(vector(Math.sin(angle), Math.cos(angle), 0))
                        / galaxy.shape().a(),
                offset.dotProduct(vector(Math.cos(angle), -Math.sin(angle), 0))
                        / galaxy.shape().b());
    }

    /** To the east, to the north and outwards, in arcseconds. */
    private static RealVector offset(Position from, Position to) {
        RealVector step = unit(to.ra(), to.dec()).subtract(unit(from.ra(), from.dec()));
        return vector(
                        step.dotProduct(unit(from.ra() + 90, 0)),
                        step.dotProduct(unit(from.ra(), from.dec() + 90)),
                        step.dotProduct(unit(from.ra(), from.dec())))
                .mapMultiply(Math.toDegrees(3600));
    }

    private static RealVector unit(double ra, double dec) {
        double across = Math.cos(Math.toRadians(dec));
        return vector(
                across * Math.cos(Math.toRadians(ra)),
                across * Math.sin(Math.toRadians(ra)),
                Math.sin(Math.toRadians(dec)));
    }

    private static RealVector vector(double... values) {
        return new ArrayRealVector(values);
    }

    private static Position near(Position field, Random random) {
        return field.moved(120 * Math.sqrt(random.nextDouble()), random.nextDouble(360));
    }
}
