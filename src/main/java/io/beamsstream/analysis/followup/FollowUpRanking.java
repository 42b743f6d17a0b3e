package io.beamsstream.analysis.followup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.Leaders;
import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.FittedObject;
import io.beamsstream.sky.HostMatch;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Ranks spectra by how much each is expected to shrink the error on a parameter, as {@code schemas/follow-up.schema.json} describes
 * it. It gives shares of the error, and no value, distance or residual, so blinding has nothing to hide in it.
 */
@Internal
public final class FollowUpRanking<T extends FittedObject> {
    public static final int LONGEST = 1000;
    public static final String HOSTS = "hosts";
    public static final String UNCONFIRMED = "unconfirmed";

    /**
     * What to rank.
     *
     * @param catalog gives every detection, each time that it is called
     * @param waiting the messages of the objects that lack nothing but a redshift
     * @param sinceMjd no supernova that peaked before this is listed for a spectrum of its own
     */
    @Internal
    public record Candidates(Supplier<Stream<Detection>> catalog, Stream<JsonNode> waiting, double sinceMjd) {}

    /** So many draws judge the candidates, and so many of those go on. */
    private record Round(int draws, int survivors) {}

    /** Each but the first costs a million terms or two. The last gives a covariance to 2% of the product of the two sds. */
    private static final List<Round> ROUNDS =
            List.of(new Round(32, 8 * LONGEST), new Round(128, LONGEST), new Round(2048, LONGEST));

    /** No galaxy's spectrum gives an error this large. */
    private static final double ROUGH_REDSHIFT = 0.003;

    /** An object that waits is judged by this many of the catalogue's that are nearest in redshift, among so many in all. */
    private static final int LIKE = 8;

    private static final int EXAMPLES = 512;

    /** Of a Ia at its peak, where H0 is the fiducial one. */
    private static final double PEAK_MAGNITUDE = -19.3;

    private static final DistanceCurve FIDUCIAL = Cosmology.FIDUCIAL.distances();

    private interface Gain<T extends FittedObject> {
        double of(SpectrumGains<T> gains, String survey, Measurement measurement);
    }

    private final FittedModel<T> fitted;
    private final int parameter;
    private final Candidates candidates;
    private final Map<Integer, SpectrumGains<T>> byDraws = new HashMap<>();

    private FollowUpRanking(FittedModel<T> fitted, int parameter, Candidates candidates) {
        this.fitted = fitted;
        this.parameter = parameter;
        this.candidates = candidates;
    }

    /** Adds the two lists to a message. The parameter must be a free one. */
    public static <T extends FittedObject> ObjectNode addTo(
            ObjectNode message, FittedModel<T> fitted, String parameter, Candidates candidates) {
        FollowUpRanking<T> ranking =
                new FollowUpRanking<>(fitted, fitted.samples.prior().coordinateOf(parameter), candidates);
        list(ranking.hosts(), message.putArray(HOSTS));
        list(ranking.unconfirmed(), message.putArray(UNCONFIRMED));
        return message;
    }

    private Leaders<ObjectNode> unconfirmed() {
        Leaders<ObjectNode> leaders = new Leaders<>(LONGEST);
        if (fitted.spec.isMixture()) {
            best(
                            each -> each.confirmed() == Confirmation.UNCONFIRMED && !(each.mjd() < candidates.sinceMjd),
                            SpectrumGains::ofType)
                    .forEach(ranked -> leaders.offer(describe(ranked.candidate(), false), ranked.gain()));
        }
        return leaders;
    }

    private Leaders<ObjectNode> hosts() {
        Leaders<ObjectNode> leaders = new Leaders<>(LONGEST);
        best(each -> each.zErr() > ROUGH_REDSHIFT, SpectrumGains::ofRedshift)
                .forEach(ranked -> leaders.offer(describe(ranked.candidate(), true), ranked.gain()));
        Iterator<JsonNode> waiting = candidates
                .waiting
                .filter(object -> object.has(HostMatch.ID) || object.has(Field.Z.toString()))
                .iterator();
        NavigableMap<Double, Double> examples = waiting.hasNext() ? gainsByRedshift() : Collections.emptyNavigableMap();
        while (waiting.hasNext() && !examples.isEmpty()) {
            JsonNode object = waiting.next();
            double z = object.has("z")
                    ? object.path("z").asDouble()
                    : redshiftOf(object.path("peakMag").asDouble(Double.NaN));
            if (z > 0) {
                leaders.offer(describeWaiting(object), chanceOfIa(object) * meanNear(examples, z));
            }
        }
        return leaders;
    }

    private List<Leaders.Ranked<Detection>> best(Predicate<Measurement> wanted, Gain<T> gain) {
        long count = used(wanted).count();
        List<Leaders.Ranked<Detection>> ranked = null;
        for (Round round : ROUNDS) {
            if (count > round.survivors || (count > 0 && round.equals(ROUNDS.get(ROUNDS.size() - 1)))) {
                Leaders<Detection> leaders = new Leaders<>(round.survivors);
                (ranked == null ? used(wanted) : ranked.stream().map(Leaders.Ranked::candidate))
                        .forEach(each -> leaders.offer(
                                each, gain.of(gains(round.draws), each.object().survey(), measurementOf(each))));
                ranked = leaders.inOrder();
            }
        }
        return ranked == null ? List.of() : ranked;
    }

    private NavigableMap<Double, Double> gainsByRedshift() {
        Predicate<Measurement> likelyIa = each -> !(fitted.rules.probability(each) < 0.5);
        double share = (double) EXAMPLES / used(likelyIa).count();
        NavigableMap<Double, Double> gains = new TreeMap<>();
        Iterator<Detection> all = used(likelyIa).iterator();
        for (long index = 0; all.hasNext(); index++) {
            Detection each = all.next();
            if ((long) ((index + 1) * share) > (long) (index * share)) {
                Measurement measurement = measurementOf(each);
                gains.put(
                        measurement.z(),
                        gains(ROUNDS.get(ROUNDS.size() - 1).draws)
                                .ofAnotherLike(each.object().survey(), measurement));
            }
        }
        return gains;
    }

    private static double meanNear(NavigableMap<Double, Double> gains, double z) {
        return Stream.of(gains.headMap(z, true).descendingMap(), gains.tailMap(z, false))
                .flatMap(side -> side.entrySet().stream().limit(LIKE))
                .sorted(Comparator.comparingDouble(example -> Math.abs(Math.log(example.getKey() / z))))
                .limit(LIKE)
                .mapToDouble(Map.Entry::getValue)
                .average()
                .orElseThrow();
    }

    /** Where a Ia is that bright, in the fiducial cosmology, which no estimate enters. NaN for NaN. */
    private static double redshiftOf(double magnitude) {
        double z = 0.3;
        for (int step = 0; step < 8; step++) {
            double excess = magnitude - PEAK_MAGNITUDE - FIDUCIAL.modulus(z, z);
            z = Math.min(Cosmology.MAX_REDSHIFT, z * Math.pow(10, excess / 6));
        }
        return z;
    }

    private double chanceOfIa(JsonNode waiting) {
        return waiting.has("confirmed")
                ? waiting.path("confirmed").asText().equals(Confirmation.IA.toString()) ? 1 : 0
                : waiting.path("pIa").asDouble(fitted.spec.get(Cuts.DEFAULT_P));
    }

    private Stream<Detection> used(Predicate<Measurement> wanted) {
        return candidates.catalog.get().filter(each -> {
            Measurement measurement = each.measurement();
            return measurement != null
                    && wanted.test(measurement)
                    && fitted.rules.failedCut(each.object(), measurement) == null;
        });
    }

    private SpectrumGains<T> gains(int draws) {
        return byDraws.computeIfAbsent(draws, count -> new SpectrumGains<>(fitted, parameter, count));
    }

    private static Measurement measurementOf(Detection detection) {
        return Objects.requireNonNull(detection.measurement());
    }

    private static ObjectNode describe(Detection detection, boolean ofHost) {
        Measurement measurement = measurementOf(detection);
        ObjectNode target = JsonNodeFactory.instance
                .objectNode()
                .put("id", detection.object().id())
                .put("survey", detection.object().survey());
        boolean atHost = ofHost && !Double.isNaN(measurement.valueOf(HostMatch.RA));
        if (!measurement.textOf(HostMatch.ID).isEmpty()) {
            target.put(HostMatch.ID, measurement.textOf(HostMatch.ID));
        }
        put(target, "ra", atHost ? measurement.valueOf(HostMatch.RA) : measurement.get(Field.RA));
        put(target, "dec", atHost ? measurement.valueOf(HostMatch.DEC) : measurement.get(Field.DEC));
        put(target, "peakMjd", measurement.mjd());
        put(target, "z", measurement.statedZ());
        put(target, "pIa", measurement.pIa());
        return target;
    }

    private static ObjectNode describeWaiting(JsonNode object) {
        ObjectNode target =
                object.<ObjectNode>deepCopy().retain("id", "survey", HostMatch.ID, "ra", "dec", "peakMjd", "z", "pIa");
        put(target, "ra", object.path(HostMatch.RA).asDouble(Double.NaN));
        put(target, "dec", object.path(HostMatch.DEC).asDouble(Double.NaN));
        return target.put("waiting", true);
    }

    private static void list(Leaders<ObjectNode> leaders, ArrayNode into) {
        leaders.inOrder()
                .forEach(ranked -> into.add(ranked.candidate().put("errorReduction", (float)
                        (1 - Math.sqrt(1 - Math.min(1, ranked.gain()))))));
    }

    private static void put(ObjectNode target, String name, double value) {
        if (!Double.isNaN(value)) {
            target.put(name, value);
        }
    }
}
