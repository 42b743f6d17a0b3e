package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;

/** Puts a survey's supernovae among galaxies, and adds variable sources that are no supernovae. */
@Internal
public final class SimulatedSky {
    /** Of the hosts: too faint for the catalogue, and in it with no redshift. */
    private static final double MISSING_HOSTS = 0.05;

    private static final double HOSTS_WITHOUT_REDSHIFT = 0.1;

    /** So many unrelated galaxies lie within so many arcseconds of each object: 14,000 to a square degree. */
    private static final int INTERLOPERS = 3;

    private static final double FIELD_RADIUS = 30;
    private static final double INTERLOPERS_WITH_REDSHIFT = 0.3;

    /** For each supernova. Half are active nuclei, in galaxies that have redshifts, and the others are stars. */
    private static final double VARIABLES = 0.1;

    /** The median half-light radius of a host, in kpc, and the sd of its log. */
    private static final double RADIUS = 3;

    private static final double RADIUS_SPREAD = 0.4;

    /** No galaxy looks smaller from the ground, in arcseconds. */
    private static final double SEEING = 0.5;

    /** An exponential disc's half-light radius, in scale lengths. */
    private static final double HALF_LIGHT = 1.678;

    private static final double ARCSECONDS_PER_RADIAN = Math.toDegrees(1) * Position.ARCSECONDS_PER_DEGREE;
    private static final DistanceCurve DISTANCES = Cosmology.FIDUCIAL.distances();

    private final SimulatedObject object;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler gaussian;

    private SimulatedSky(SimulatedObject object, UniformRandomProvider random) {
        this.object = object;
        this.random = random;
        gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    }

    /** It has random numbers of its own, so the supernovae are those of the same seed without it. */
    public static Stream<Sighting> around(Stream<SimulatedObject> survey, long seed) {
        UniformRandomProvider seeds = RandomSource.SPLIT_MIX_64.create(~seed);
        return survey.flatMap(object -> {
            SimulatedSky sky = new SimulatedSky(object, RandomSource.XO_SHI_RO_256_PP.create(seeds.nextLong()));
            Sighting supernova = sky.supernova();
            return sky.random.nextDouble() < VARIABLES ? Stream.of(supernova, sky.variable()) : Stream.of(supernova);
        });
    }

    private Sighting supernova() {
        Galaxy.Shape shape = shapeAt(object.z());
        // The sum of two exponentials is the distance from the centre of an exponential disc.
        double radii = -(Math.log(1 - random.nextDouble()) + Math.log(1 - random.nextDouble())) / HALF_LIGHT;
        double angle = random.nextDouble(360);
        Position centre = object.position().moved(radii * shape.radiusTowards(angle), angle);
        Galaxy host = new Galaxy(
                object.id() + "-host",
                centre,
                shape,
                random.nextDouble() < HOSTS_WITHOUT_REDSHIFT ? null : ownRedshift(),
                object.hostLogMass());
        return among(object, true, random.nextDouble() < MISSING_HOSTS ? null : host);
    }

    /** It is observed when the supernova was, and as well. Difference imaging gives fluxes of either sign. */
    private Sighting variable() {
        List<Epoch> visits = object.curve().epochs();
        double amplitude = visits.stream().mapToDouble(Epoch::flux).max().orElse(0);
        boolean nucleus = random.nextBoolean();
        double period = nucleus ? random.nextDouble(60, 600) : random.nextDouble(0.3, 60);
        double phase = random.nextDouble(2 * Math.PI);
        List<Epoch> epochs = visits.stream()
                .map(visit -> new Epoch(
                        visit.mjd(),
                        visit.band(),
                        amplitude * Math.sin(2 * Math.PI * visit.mjd() / period + phase)
                                + visit.fluxErr() * gaussian.sample(),
                        visit.fluxErr(),
                        visit.zp()))
                .toList();
        Position place = object.position().moved(Position.ARCSECONDS_PER_DEGREE, random.nextDouble(360));
        SimulatedObject variable = object.replacedBy(object.id() + "v", place, epochs);
        Galaxy galaxy =
                new Galaxy(variable.id() + "-host", place, shapeAt(object.z()), ownRedshift(), object.hostLogMass());
        return among(variable, false, nucleus ? galaxy : null);
    }

    private Sighting among(SimulatedObject seen, boolean supernova, @Nullable Galaxy host) {
        List<Galaxy> galaxies = new ArrayList<>(host == null ? List.of() : List.of(host));
        for (int i = 0; i < INTERLOPERS; i++) {
            double z = seen.subsurvey().drawShell(random).drawRedshift(random);
            galaxies.add(new Galaxy(
                    seen.id() + "-" + i,
                    seen.position().moved(FIELD_RADIUS * Math.sqrt(random.nextDouble()), random.nextDouble(360)),
                    // Most of the galaxies on the sky are far away, however near the survey's supernovae are.
                    shapeAt(Math.max(z, 0.3)),
                    random.nextDouble() < INTERLOPERS_WITH_REDSHIFT && z > 0.1
                            ? new Galaxy.Redshift(z, Candidate.REDSHIFT_ERROR, false, List.of())
                            : null,
                    Host.draw(random).statedLogMass()));
        }
        return new Sighting(seen, supernova, host == null ? "" : host.id(), galaxies);
    }

    private Galaxy.Redshift ownRedshift() {
        return new Galaxy.Redshift(object.curve().zHel(), object.zErr(), object.photometric(), List.of());
    }

    private Galaxy.Shape shapeAt(double z) {
        double kiloparsecs = Math.pow(10, DISTANCES.modulus(z, z) / 5 - 2) / ((1 + z) * (1 + z));
        double a = ARCSECONDS_PER_RADIAN * RADIUS * Math.exp(RADIUS_SPREAD * gaussian.sample()) / kiloparsecs;
        return new Galaxy.Shape(
                Math.hypot(a, SEEING), Math.hypot(a * random.nextDouble(0.3, 1), SEEING), random.nextDouble(180));
    }
}
