package io.beamsstream.model;

/** One Gaussian population of contaminants: its share of them all, its scatter, and the coefficients of its offset. */
record Population(double share, double sigma, double a0, double a1, double a2, double a3, double d) {
    double variance(Supernova supernova) {
        return supernova.variance() + sigma * sigma;
    }

    double offset(double z) {
        return (a0 + z * (a1 + z * (a2 + z * a3))) / (1 + d * z);
    }
}
