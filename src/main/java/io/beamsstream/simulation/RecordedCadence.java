package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.Salt3Fluxes;
import io.beamsstream.lightcurve.files.Visit;
import io.beamsstream.lightcurve.files.VisitLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A subsurvey's real dates, bands and noise. Each simulated supernova takes those of one log. */
@Internal
public final class RecordedCadence implements Cadence {
    /**
     * A log of a real supernova covers that supernova's phases, and was good enough to find it. So an object takes one of
     * those nearest in redshift: this share of the logs, and at least so many.
     */
    private static final double NEAR_SHARE = 0.05;

    private static final int FEWEST_NEAR = 50;

    /** A supernova that peaks this many days outside a log's dates may still be found. */
    private static final double MARGIN = 20;

    /** In order of redshift, and then those that have none. */
    private final List<VisitLog> logs;

    private final double[] redshifts;
    private final List<String> bands;

    private RecordedCadence(List<VisitLog> unsorted) {
        logs = unsorted.stream().sorted(Comparator.comparingDouble(VisitLog::z)).toList();
        redshifts =
                logs.stream().mapToDouble(VisitLog::z).filter(Double::isFinite).toArray();
        bands = visits().map(Visit::band).distinct().sorted().toList();
    }

    /** By subsurvey. No log may be empty. */
    public static SortedMap<String, RecordedCadence> of(List<VisitLog> logs) {
        SortedMap<String, RecordedCadence> cadences = new TreeMap<>();
        logs.stream()
                .collect(Collectors.groupingBy(VisitLog::subsurvey))
                .forEach((name, own) -> cadences.put(name, new RecordedCadence(own)));
        return cadences;
    }

    public int size() {
        return logs.size();
    }

    @Override
    public List<String> bands() {
        return bands;
    }

    @Override
    public Place place(double z, double peakMjd, double mwebv, UniformRandomProvider random) {
        VisitLog log = pick(z, random);
        List<Visit> visits = log.visits();
        double peak = Double.isNaN(log.peakMjd())
                ? random.nextDouble(
                        visits.get(0).mjd() - MARGIN,
                        visits.get(visits.size() - 1).mjd() + MARGIN)
                : log.peakMjd();
        return new Place(
                peak,
                Double.isNaN(log.mwebv()) ? mwebv : log.mwebv(),
                (source, zHel, modelScatter, noise) -> observe(visits, source, peak, zHel, modelScatter, noise));
    }

    Stream<Visit> visits() {
        return logs.stream().flatMap(log -> log.visits().stream());
    }

    private VisitLog pick(double z, UniformRandomProvider random) {
        int any = random.nextInt(logs.size());
        if (any >= redshifts.length) {
            return logs.get(any);
        }
        int near = Math.min(redshifts.length, Math.max(FEWEST_NEAR, (int) (NEAR_SHARE * redshifts.length)));
        int found = Arrays.binarySearch(redshifts, z);
        int middle = found < 0 ? -found - 1 : found;
        int first = Math.max(0, Math.min(redshifts.length - near, middle - near / 2));
        return logs.get(first + random.nextInt(near));
    }

    private static List<Epoch> observe(
            List<Visit> visits,
            Salt3Fluxes.Source source,
            double peakMjd,
            double zHel,
            double modelScatter,
            UniformRandomProvider random) {
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        Map<String, Double> bandErrors = new HashMap<>();
        List<Epoch> epochs = new ArrayList<>();
        for (Visit visit : visits) {
            double phase = (visit.mjd() - peakMjd) / (1 + zHel);
            if (phase >= FIRST_PHASE && phase < LAST_PHASE) {
                String band = visit.band();
                double modelError =
                        bandErrors.computeIfAbsent(band, unused -> source.bandScatter(band) * gaussian.sample())
                                + source.epochScatter(band, visit.mjd()) * gaussian.sample();
                double flux = Visit.fluxOf(0) * source.flux(band, visit.mjd()) * (1 + modelScatter * modelError);
                double error = visit.errorAt(flux);
                epochs.add(new Epoch(visit.mjd(), band, flux + error * gaussian.sample(), error, Visit.ZERO_POINT));
            }
        }
        return epochs;
    }
}
