package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.model.Supernova;

/** One Gaussian population of contaminants: its share of them all, its scatter, and the coefficients of its offset. */
@Internal
public record ContaminantPopulation(double share, double sigma, double a0, double a1, double a2, double a3, double d) {
    public double variance(Supernova supernova) {
        return supernova.variance() + sigma * sigma;
    }

    public double offset(double z) {
        return (a0 + z * (a1 + z * (a2 + z * a3))) / (1 + d * z);
    }
}
