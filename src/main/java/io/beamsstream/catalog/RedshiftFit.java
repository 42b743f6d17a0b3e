package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.Cosmology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A light curve's fit over redshift, as a quadrature rule: a few redshifts, each with its SALT fit and its weight.
 * {@code docs/photometric-redshifts.md} defines every number.
 */
@Internal
public final class RedshiftFit {
    /** The numbers that come first, and then those of each node, in the order in which they are stored. */
    public static final List<String> OWN_NUMBERS = List.of("hostZ", "mean", "sd");

    public static final List<String> NODE_NUMBERS = List.of(
            "ia",
            "z",
            "logWeight",
            "logWeightIfWrongHost",
            "x0",
            "x0Err",
            "x1",
            "x1Err",
            "c",
            "cErr",
            "covX1C",
            "covX1X0",
            "covCX0");
    public static final int MAX_NODES = 32;
    public static final double LEAST_REDSHIFT = 0.005;
    public static final double LEAST_LOG_WEIGHT = -1000;

    private static final int FIRST_OF_SALT = 4;

    /**
     * One redshift.
     *
     * @param ia whether it serves the integral over the object as a type Ia, or as a contaminant
     */
    public record Node(boolean ia, double z, double logWeight, double logWeightIfWrongHost, SaltFit salt) {}

    /** Single precision is far finer than any of the errors. */
    private final float[] numbers;

    /** The numbers must have passed {@link #checked}. */
    public RedshiftFit(float[] numbers) {
        this.numbers = numbers;
    }

    public static RedshiftFit of(double hostZ, double mean, double sd, List<Node> nodes)
            throws InvalidDetectionException {
        DoubleStream ofNodes = nodes.stream()
                .flatMapToDouble(node -> DoubleStream.concat(
                        DoubleStream.of(node.ia ? 1 : 0, node.z, node.logWeight, node.logWeightIfWrongHost),
                        Field.OF_FIT.stream().mapToDouble(node.salt::valueOf)));
        return checked(
                DoubleStream.concat(DoubleStream.of(hostZ, mean, sd), ofNodes).toArray());
    }

    /** From its numbers in order. */
    public static RedshiftFit checked(double[] given) throws InvalidDetectionException {
        int ofNodes = given.length - OWN_NUMBERS.size();
        if (ofNodes <= 0 || ofNodes % NODE_NUMBERS.size() != 0 || ofNodes / NODE_NUMBERS.size() > MAX_NODES) {
            throw fault("has %d numbers, and needs 3 and then 13 for each of at most %d nodes. Was it cut short?"
                    .formatted(given.length, MAX_NODES));
        }
        float[] numbers = new float[given.length];
        for (int i = 0; i < given.length; i++) {
            numbers[i] = (float) given[i];
            String name = i < OWN_NUMBERS.size()
                    ? OWN_NUMBERS.get(i)
                    : NODE_NUMBERS.get((i - OWN_NUMBERS.size()) % NODE_NUMBERS.size());
            if (!isPossible(name, numbers[i])) {
                throw fault("has an impossible " + name + ", " + given[i]);
            }
        }
        RedshiftFit fit = new RedshiftFit(numbers);
        if (fit.nodes().stream().map(Node::ia).distinct().count() < 2) {
            throw fault("needs a node for a type Ia and one for a contaminant");
        }
        if (fit.nodes().stream().anyMatch(node -> node.salt.x0Err() > node.salt.x0() * SaltFit.MAX_RELATIVE_X0_ERROR)) {
            throw fault("has an x0Err that is over a million times its x0");
        }
        return fit;
    }

    /** The host's photometric redshift, which owes nothing to the supernova. */
    public double hostZ() {
        return numbers[0];
    }

    /** With {@link #sd}, what the host and the light curve say of the redshift if the host is right. */
    public double mean() {
        return numbers[1];
    }

    public double sd() {
        return numbers[2];
    }

    public List<Node> nodes() {
        List<Node> nodes = new ArrayList<>();
        for (int at = OWN_NUMBERS.size(); at < numbers.length; at += NODE_NUMBERS.size()) {
            float[] own = Arrays.copyOfRange(numbers, at, at + FIRST_OF_SALT);
            float[] salt = Arrays.copyOfRange(numbers, at + FIRST_OF_SALT, at + NODE_NUMBERS.size());
            nodes.add(new Node(
                    own[0] == 1,
                    own[1],
                    own[2],
                    own[3],
                    new SaltFit(salt[0], salt[1], salt[2], salt[3], salt[4], salt[5], salt[6], salt[7], salt[8])));
        }
        return nodes;
    }

    public float[] numbers() {
        return numbers.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RedshiftFit fit && Arrays.equals(numbers, fit.numbers);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(numbers);
    }

    @Override
    public String toString() {
        return Arrays.toString(numbers);
    }

    public static InvalidDetectionException fault(String fault) {
        return new InvalidDetectionException(InvalidDetectionException.Reason.MALFORMED, Field.REDSHIFT_FIT, fault);
    }

    private static boolean isPossible(String name, float value) {
        return switch (name) {
            case "ia" -> value == 0 || value == 1;
            case "z" -> value >= (float) LEAST_REDSHIFT && value <= Cosmology.MAX_REDSHIFT;
            case "sd" -> value >= 1e-6f && value <= Cosmology.MAX_REDSHIFT;
            case "hostZ", "mean" -> value > 0 && value <= 100;
            case "logWeight", "logWeightIfWrongHost" -> Math.abs(value) <= -LEAST_LOG_WEIGHT;
            default -> Objects.requireNonNull(Field.byName(name)).range().contains(value);
        };
    }
}
