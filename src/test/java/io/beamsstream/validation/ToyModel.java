package io.beamsstream.validation;

import static io.beamsstream.testing.Json.number;

import io.beamsstream.catalog.Detection;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.List;

/** Two unit Gaussians a distance Δ apart, and an object with P = 1/2 that lies x from their midpoint, towards the Ia. */
final class ToyModel {
    private ToyModel() {}

    /** The log of the object's posterior odds, which are its Bayes factor. */
    static double logBayesFactor(double separation, double x) {
        String pinned =
                "--cosmology flat-lcdm --contaminant linear --total-errors --prior omega_m=fixed(0.3) --prior h0=gaussian(70,1e-6)"
                        + " --prior A=fixed(1) --prior sigma_non_ia=fixed(0) --prior a1=fixed(0) --prior a0=fixed("
                        + separation + ")";
        double mu = new Cosmology(0.3, 0.7, -1, 0, 70).distances().modulus(0.3, 0.3) + separation / 2 - x;
        Detection object = Detections.parse("{'id':1,'z':0.3,'muErr':1,'pIa':0.5,'mu':" + mu + "}");
        double p = number(
                Engine.of(pinned, Engine.sampler(128, 1))
                        .fit(List.of(object))
                        .reports()
                        .get(0)
                        .membership(object),
                "/posteriorPIa");
        return Math.log(p / (1 - p));
    }
}
