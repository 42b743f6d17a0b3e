package io.beamsstream.model;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The prior of one parameter. The sampler works on a coordinate: the parameter itself, or its log under a log-uniform or
 * log-normal prior.
 */
public final class ParameterPrior {
    private static final Pattern SYNTAX = Pattern.compile("([a-z-]+)\\s*\\(([^()]*)\\)");

    private enum Shape {
        UNIFORM,
        LOG_UNIFORM,
        GAUSSIAN,
        LOG_NORMAL,
        FIXED
    }

    private final Shape shape;

    /** The bounds, or the median and the coordinate's sd, or the fixed value twice. */
    private final double first;

    private final double second;
    private final double firstCoordinate;
    private final double logHeight;

    private ParameterPrior(Shape shape, double first, double second) {
        this.shape = shape;
        this.first = first;
        this.second = second;
        firstCoordinate = coordinate(first);
        logHeight = -Math.log(isBell() ? second * Math.sqrt(2 * Math.PI) : coordinate(second) - coordinate(first));
    }

    @Internal
    public static ParameterPrior uniform(double low, double high) {
        require(low < high, "the lower bound must be below the upper");
        return new ParameterPrior(Shape.UNIFORM, low, high);
    }

    @Internal
    public static ParameterPrior logUniform(double low, double high) {
        require(0 < low && low < high, "the bounds must be positive, and the lower below the upper");
        return new ParameterPrior(Shape.LOG_UNIFORM, low, high);
    }

    @Internal
    public static ParameterPrior gaussian(double mean, double sd) {
        require(sd > 0, "the sd must be positive");
        return new ParameterPrior(Shape.GAUSSIAN, mean, sd);
    }

    @Internal
    public static ParameterPrior logNormal(double median, double sdOfLog) {
        require(median > 0 && sdOfLog > 0, "the median and the sd of the log must be positive");
        return new ParameterPrior(Shape.LOG_NORMAL, median, sdOfLog);
    }

    @Internal
    public static ParameterPrior fixed(double value) {
        return new ParameterPrior(Shape.FIXED, value, value);
    }

    /**
     * Reads {@code uniform(LOW,HIGH)}, {@code log-uniform(LOW,HIGH)}, {@code gaussian(MEAN,SD)}, {@code
     * log-normal(MEDIAN,SD_OF_LOG)} or {@code fixed(VALUE)}.
     */
    public static ParameterPrior parse(String text) {
        String usage = "'" + text + "' is not a prior: write uniform(LOW,HIGH), log-uniform(LOW,HIGH),"
                + " gaussian(MEAN,SD), log-normal(MEDIAN,SD_OF_LOG) or fixed(VALUE)";
        Matcher matcher = SYNTAX.matcher(text.strip().toLowerCase(Locale.ROOT));
        require(matcher.matches(), usage);
        double[] numbers;
        try {
            numbers = Arrays.stream(matcher.group(2).split(",", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(usage, e);
        }
        require(Arrays.stream(numbers).allMatch(Double::isFinite), usage);
        return switch (matcher.group(1) + "/" + numbers.length) {
            case "uniform/2" -> uniform(numbers[0], numbers[1]);
            case "log-uniform/2" -> logUniform(numbers[0], numbers[1]);
            case "gaussian/2", "normal/2" -> gaussian(numbers[0], numbers[1]);
            case "log-normal/2" -> logNormal(numbers[0], numbers[1]);
            case "fixed/1" -> fixed(numbers[0]);
            default -> throw new IllegalArgumentException(usage);
        };
    }

    public boolean isFixed() {
        return shape == Shape.FIXED;
    }

    /** The least value allowed, which may be negative infinity. */
    public double low() {
        return isBell() ? value(Double.NEGATIVE_INFINITY) : first;
    }

    /** The greatest value allowed, which may be infinity. */
    public double high() {
        return isBell() ? Double.POSITIVE_INFINITY : second;
    }

    public double value(double coordinate) {
        return isInLogs() ? Math.exp(coordinate) : coordinate;
    }

    public double coordinate(double value) {
        return isInLogs() ? Math.log(value) : value;
    }

    /** Whether the prior lies in a range; a bell, which is cut off at the range, needs only its median there. */
    @Internal
    public boolean fitsWithin(double low, double high) {
        return first >= low && (isBell() ? first : second) <= high;
    }

    @Internal
    public double drawCoordinate(UniformRandomProvider random) {
        return isBell()
                ? firstCoordinate
                        + second * ZigguratSampler.NormalizedGaussian.of(random).sample()
                : random.nextDouble(coordinate(first), coordinate(second));
    }

    /** Of the log density, with respect to the coordinate. */
    @Internal
    public double slope(double coordinate) {
        return isBell() ? (firstCoordinate - coordinate) / (second * second) : 0;
    }

    @Internal
    public boolean isInLogs() {
        return shape == Shape.LOG_UNIFORM || shape == Shape.LOG_NORMAL;
    }

    /** Whether the coordinate is Gaussian. */
    private boolean isBell() {
        return shape == Shape.GAUSSIAN || shape == Shape.LOG_NORMAL;
    }

    /** The density of a coordinate, which has this value. */
    @Internal
    public double logDensity(double coordinate, double value) {
        if (isBell()) {
            double pull = (coordinate - firstCoordinate) / second;
            return logHeight - pull * pull / 2;
        }
        return value >= first && value <= second ? logHeight : Double.NEGATIVE_INFINITY;
    }

    /** In the form that {@link #parse} reads. */
    @Override
    public String toString() {
        String name = shape.name().toLowerCase(Locale.ROOT).replace('_', '-');
        return name + "(" + first + (isFixed() ? "" : "," + second) + ")";
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
