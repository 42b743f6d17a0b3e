package io.beamsstream.model;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.logUniform;
import static io.beamsstream.model.ParameterPrior.uniform;

import java.util.Locale;

/** Every kind of parameter, with its default prior and the range outside which the model is not defined. */
enum Quantity {
    OMEGA_M(uniform(0, 1), 0, 3),
    OMEGA_LAMBDA(uniform(0, 2), -3, 3),
    W0(uniform(-3, 0), -10, 3),
    WA(uniform(-5, 5), -20, 10),
    H0(uniform(20, 100), 1, 1000),
    SIGMA_IA(logUniform(0.01, 0.5), 0, 100),
    A(logUniform(0.001, 1000), 1e-9, 1e9),
    SIGMA_NON_IA(logUniform(0.05, 5), 0, 100),
    SHARE(uniform(0, 1), 0, 1),
    A0(gaussian(0, 5), -1000, 1000),
    A1(gaussian(0, 5), -1000, 1000),
    A2(gaussian(0, 5), -1000, 1000),
    A3(gaussian(0, 5), -1000, 1000),
    /** Below -1/3 the Padé form has a pole at some z ≤ 3. */
    D(uniform(-0.3, 5), -0.33, 1000);

    @SuppressWarnings("ImmutableEnumChecker") // All of its fields are final.
    final ParameterPrior defaultPrior;

    final double least;
    final double greatest;

    Quantity(ParameterPrior defaultPrior, double least, double greatest) {
        this.defaultPrior = defaultPrior;
        this.least = least;
        this.greatest = greatest;
    }

    static Quantity named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** The parameter's name. Populations count from 0, and the first has no suffix. */
    String nameIn(int population) {
        String name = this == A ? "A" : name().toLowerCase(Locale.ROOT);
        return population == 0 ? name : name + "_" + (population + 1);
    }
}
