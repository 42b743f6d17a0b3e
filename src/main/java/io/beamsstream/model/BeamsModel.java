package io.beamsstream.model;

import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.distance.ContaminantPopulation;
import io.beamsstream.sampler.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** A model's parameters and their joint prior: what the sampler's points mean. */
public final class BeamsModel implements Prior {
    /** Populations are numbered by their offset at this redshift, brightest first, which keeps them identifiable. */
    private static final double PIVOT_REDSHIFT = 0.3;

    /** Priors that leave less room than this to physical models are a mistake. */
    private static final double MIN_ALLOWED_SHARE = 0.002;

    /** Measures the allowed share, and so the prior's normalisation, to 2% or better. */
    private static final int ALLOWED_DRAWS = 2500;

    private static final int QUANTITIES = Quantity.values().length;

    private record Parameter(Quantity quantity, int population, ParameterPrior prior) {
        String name() {
            return quantity.nameIn(population);
        }
    }

    private final ModelSpec spec;
    private final List<Parameter> all = new ArrayList<>();
    private final List<Parameter> free;
    private final int populations;
    private final double logAllowedShare;

    /** The value of every quantity that is not free, population by population. */
    private final double[] constants = new double[QUANTITIES * ModelSpec.MAX_POPULATIONS];

    /** Priors on parameters that this model lacks are ignored, so that one set can serve several models. */
    public BeamsModel(ModelSpec spec) {
        this.spec = spec;
        populations = spec.isMixture() ? spec.populations() : 0;
        spec.cosmology().parameters().forEach(name -> include(Quantity.named(name), 0));
        if (!spec.totalErrors()) {
            include(Quantity.SIGMA_IA, 0);
        }
        for (int population = 0; population < populations; population++) {
            include(population == 0 ? Quantity.A : Quantity.SHARE, population);
            include(Quantity.SIGMA_NON_IA, population);
            for (String coefficient : spec.contaminant().coefficients()) {
                include(Quantity.named(coefficient), population);
            }
        }
        free = all.stream().filter(parameter -> !parameter.prior.isFixed()).toList();
        if (free.isEmpty()) {
            throw new IllegalArgumentException("every parameter is fixed: leave at least one free");
        }
        constants[slot(Quantity.W0, 0)] = -1;
        constants[slot(Quantity.A, 0)] = 1;
        all.stream()
                .filter(parameter -> parameter.prior.isFixed())
                .forEach(fixed -> constants[slot(fixed.quantity, fixed.population)] = fixed.prior.low());
        logAllowedShare = Math.log(measureAllowedShare());
    }

    public ModelSpec spec() {
        return spec;
    }

    /** The free parameters, in the order of a point's coordinates. */
    public List<String> names() {
        return free.stream().map(Parameter::name).toList();
    }

    /** The prior of every parameter, fixed ones included. */
    public Map<String, ParameterPrior> priors() {
        Map<String, ParameterPrior> priors = new LinkedHashMap<>();
        all.forEach(parameter -> priors.put(parameter.name(), parameter.prior));
        return priors;
    }

    /** The prior of the free parameter with this index. */
    public ParameterPrior prior(int index) {
        return free.get(index).prior;
    }

    /** The universe and populations that a point in the prior's support stands for. */
    public Hypothesis at(double[] point) {
        double[] values = values(point);
        return new Hypothesis(
                cosmology(values).distances(),
                values[slot(Quantity.SIGMA_IA, 0)],
                values[slot(Quantity.A, 0)],
                contaminants(values),
                spec.contaminant() != ContaminantForm.UNLINKED);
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

    private double[] drawUnconstrained(UniformRandomProvider random) {
        double[] point = new double[free.size()];
        Arrays.setAll(point, i -> free.get(i).prior.drawCoordinate(random));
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
        double[] values = values(point);
        double sum = 0;
        for (Parameter parameter : free) {
            double value = values[slot(parameter.quantity, parameter.population)];
            if (!(value >= parameter.quantity.least && value <= parameter.quantity.greatest)) {
                return Double.NEGATIVE_INFINITY;
            }
            sum += parameter.prior.logDensity(value);
        }
        boolean allowed = sum > Double.NEGATIVE_INFINITY
                && (populations < 2 || areIdentifiable(contaminants(values)))
                && cosmology(values).isPhysical();
        return allowed ? sum : Double.NEGATIVE_INFINITY;
    }

    private void include(Quantity quantity, int population) {
        String name = quantity.nameIn(population);
        ParameterPrior prior = spec.priors().getOrDefault(name, quantity.defaultPrior);
        boolean flat = spec.cosmology() != CosmologyForm.LCDM;
        double greatest = flat && quantity == Quantity.OMEGA_M ? 1 : quantity.greatest;
        if (!prior.fitsWithin(quantity.least, greatest)) {
            throw new IllegalArgumentException("the prior %s of %s leaves the range in which it is defined, %s to %s"
                    .formatted(prior, name, quantity.least, greatest));
        }
        all.add(new Parameter(quantity, population, prior));
    }

    private double[] values(double[] point) {
        double[] values = constants.clone();
        for (int i = 0; i < point.length; i++) {
            Parameter parameter = free.get(i);
            values[slot(parameter.quantity, parameter.population)] = parameter.prior.value(point[i]);
        }
        return values;
    }

    private Cosmology cosmology(double[] values) {
        double omegaM = values[slot(Quantity.OMEGA_M, 0)];
        return new Cosmology(
                omegaM,
                spec.cosmology() == CosmologyForm.LCDM ? values[slot(Quantity.OMEGA_LAMBDA, 0)] : 1 - omegaM,
                values[slot(Quantity.W0, 0)],
                values[slot(Quantity.WA, 0)],
                values[slot(Quantity.H0, 0)]);
    }

    private ContaminantPopulation[] contaminants(double[] values) {
        ContaminantPopulation[] contaminants = new ContaminantPopulation[populations];
        double firstShare = 1 - values[slot(Quantity.SHARE, 1)] - values[slot(Quantity.SHARE, 2)];
        for (int k = 0; k < populations; k++) {
            contaminants[k] = new ContaminantPopulation(
                    k == 0 ? firstShare : values[slot(Quantity.SHARE, k)],
                    values[slot(Quantity.SIGMA_NON_IA, k)],
                    values[slot(Quantity.A0, k)],
                    values[slot(Quantity.A1, k)],
                    values[slot(Quantity.A2, k)],
                    values[slot(Quantity.A3, k)],
                    values[slot(Quantity.D, k)]);
        }
        return contaminants;
    }

    private static boolean areIdentifiable(ContaminantPopulation[] contaminants) {
        for (int k = 1; k < contaminants.length; k++) {
            if (contaminants[k - 1].offset(PIVOT_REDSHIFT) > contaminants[k].offset(PIVOT_REDSHIFT)) {
                return false;
            }
        }
        return contaminants[0].share() > 0;
    }

    @SuppressWarnings("EnumOrdinal") // An index into an array that is never stored.
    private static int slot(Quantity quantity, int population) {
        return population * QUANTITIES + quantity.ordinal();
    }
}
