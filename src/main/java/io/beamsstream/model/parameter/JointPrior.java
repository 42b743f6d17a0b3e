package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.sampler.gradient.Bounds;
import io.beamsstream.sampler.gradient.SmoothPrior;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * The product of the parameters' priors, normalised over the values that are allowed together. It also says what the
 * sampler's points mean: they have a coordinate for each free parameter, in order, and may go on with the {@link Features}.
 */
@Internal
public final class JointPrior implements SmoothPrior {
    /** By parameter name, in place of the defaults. An analysis's own add to those that it inherits. */
    public static final Setting<Map<String, ParameterPrior>> PRIORS = Setting.<Map<String, ParameterPrior>>repeatable(
                    Section.PRIORS, "prior", "NAME=PRIOR", Map.of(), JointPrior::parse)
            .describedAs(
                    "uniform(LOW,HIGH), log-uniform(LOW,HIGH), gaussian(MEAN,SD), log-normal(MEDIAN,SD_OF_LOG) or fixed(VALUE), as in 'omega_m=gaussian(0.31,0.01)'. Repeatable.")
            .mergedBy((own, inherited) -> {
                Map<String, ParameterPrior> all = new HashMap<>(inherited);
                all.putAll(own);
                return all;
            });

    /** Priors that leave less room than this to physical models are a mistake. */
    private static final double MIN_ALLOWED_SHARE = 0.002;

    /** Measures the allowed share, and so the prior's normalisation, to 2% or better. */
    private static final int ALLOWED_DRAWS = 2500;

    private final List<Parameter> all;
    private final List<Parameter> free;
    private final Predicate<ParameterValues> constraint;

    /** Into an array of the free values, the features and the fixed values. */
    private final Map<String, Integer> indices = new HashMap<>();

    private final double[] fixedValues;
    private final Bounds bounds;
    private final double logAllowedShare;

    /** Of the chosen priors, those for other parameters are ignored, so that one set can serve several models. */
    public JointPrior(
            List<Parameter> parameters, Map<String, ParameterPrior> chosen, Predicate<ParameterValues> constraint) {
        this.constraint = constraint;
        all = parameters.stream()
                .map(each -> each.with(chosen.getOrDefault(each.name(), each.prior())))
                .toList();
        free = all.stream().filter(each -> !each.prior().isFixed()).toList();
        if (free.isEmpty()) {
            throw new IllegalArgumentException("every parameter is fixed: leave at least one free");
        }
        fixedValues = new double[all.size() + Features.ALL.size()];
        int nextFree = 0;
        int nextFixed = free.size();
        for (Parameter parameter :
                Stream.concat(Features.ALL.stream(), all.stream()).toList()) {
            int index = parameter.prior().isFixed() ? nextFixed++ : nextFree++;
            fixedValues[index] = parameter.prior().low();
            if (indices.put(parameter.name(), index) != null) {
                throw new IllegalArgumentException("two parameters are named " + parameter.name());
            }
        }
        List<ParameterPrior> priors = free.stream().map(Parameter::prior).toList();
        bounds = new Bounds(
                priors.stream()
                        .mapToDouble(prior -> prior.coordinate(prior.low()))
                        .toArray(),
                priors.stream()
                        .mapToDouble(prior -> prior.coordinate(prior.high()))
                        .toArray());
        logAllowedShare = Math.log(measureAllowedShare());
    }

    public List<Parameter> free() {
        return free;
    }

    /** The coordinate of the free parameter with this name, or -1. */
    public int coordinateOf(String name) {
        int index = indices.getOrDefault(name, -1);
        return index < free.size() ? index : -1;
    }

    /** The prior of every parameter by name, fixed ones included. */
    public Map<String, ParameterPrior> priors() {
        Map<String, ParameterPrior> priors = new LinkedHashMap<>();
        all.forEach(parameter -> priors.put(parameter.name(), parameter.prior()));
        return priors;
    }

    public ParameterValues values(double[] point) {
        return new ParameterValues(indices, valueArray(point), point.length > free.size());
    }

    @Override
    public double[] draw(UniformRandomProvider random) {
        double[] point;
        do {
            point = drawUnconstrained(random);
        } while (logProductOfPriors(point) == Double.NEGATIVE_INFINITY);
        return point;
    }

    @Override
    public double logDensity(double[] point) {
        return logProductOfPriors(point) - logAllowedShare;
    }

    @Override
    public Bounds bounds() {
        return bounds;
    }

    /** Of these parameters alone. No constraint ties them to the others, which are held at values that are allowed. */
    JointPrior marginal(Set<String> names) {
        ParameterValues held = values(draw(RandomSource.SPLIT_MIX_64.create(0L)));
        return new JointPrior(
                all,
                all.stream()
                        .filter(each -> !names.contains(each.name()))
                        .collect(Collectors.toMap(Parameter::name, each -> ParameterPrior.fixed(held.of(each)))),
                constraint);
    }

    @Override
    public double[] gradient(double[] point) {
        double[] gradient = new double[point.length];
        Arrays.setAll(gradient, i -> i < free.size() ? free.get(i).prior().slope(point[i]) : 0);
        return gradient;
    }

    /** Takes derivatives with respect to parameters' values, and adds a multiple of them to a gradient in coordinates. */
    public ObjDoubleConsumer<Parameter> into(double[] gradient, double weight, double[] point) {
        return (parameter, derivative) -> {
            int i = indices.getOrDefault(parameter.name(), point.length);
            if (i < point.length) {
                boolean inLogs = i < free.size() && free.get(i).prior().isInLogs();
                gradient[i] += weight * derivative * (inLogs ? Math.exp(point[i]) : 1);
            }
        };
    }

    private double[] valueArray(double[] point) {
        double[] values = fixedValues.clone();
        for (int i = 0; i < point.length; i++) {
            values[i] = i < free.size() ? free.get(i).prior().value(point[i]) : point[i];
        }
        return values;
    }

    private double[] drawUnconstrained(UniformRandomProvider random) {
        double[] point = new double[free.size()];
        Arrays.setAll(point, i -> free.get(i).prior().drawCoordinate(random));
        return point;
    }

    /** A constant of the model, found by counting, so the seed is fixed. */
    private double measureAllowedShare() {
        UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(0L);
        int draws = 0;
        for (int allowed = 0; allowed < ALLOWED_DRAWS; draws++) {
            if (draws > (allowed + 10) / MIN_ALLOWED_SHARE) {
                throw new IllegalArgumentException("the priors allow almost no model that is physical, has shares that"
                        + " add up to less than 1, and has its populations in order of offset");
            }
            allowed += logProductOfPriors(drawUnconstrained(random)) > Double.NEGATIVE_INFINITY ? 1 : 0;
        }
        return (double) ALLOWED_DRAWS / draws;
    }

    /** Negative infinity where the parameters are not allowed together. */
    private double logProductOfPriors(double[] point) {
        double[] values = valueArray(point);
        double sum = 0;
        for (int i = 0; i < free.size(); i++) {
            sum += free.get(i).logDensity(point[i], values[i]);
        }
        boolean allowed =
                sum > Double.NEGATIVE_INFINITY && constraint.test(new ParameterValues(indices, values, false));
        return allowed ? sum : Double.NEGATIVE_INFINITY;
    }

    private static Map<String, ParameterPrior> parse(List<String> words) {
        Map<String, ParameterPrior> priors = new LinkedHashMap<>();
        for (String word : words) {
            String[] parts = word.split("=", 2);
            try {
                priors.put(parts[0].strip(), ParameterPrior.parse(parts.length == 2 ? parts[1] : ""));
            } catch (IllegalArgumentException e) {
                String fault = parts.length == 2 ? e.getMessage() : "write NAME=PRIOR";
                throw new IllegalArgumentException("--prior for " + UserText.quote(parts[0]) + ": " + fault, e);
            }
        }
        return priors;
    }
}
