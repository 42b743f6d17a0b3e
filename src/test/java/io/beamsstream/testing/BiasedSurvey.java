package io.beamsstream.testing;

import io.beamsstream.catalog.Detection;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.List;
import java.util.Map;

/** Surveys from the population model, with their truth, whose magnitudes are then put off in a way that no likelihood knows of. */
public final class BiasedSurvey {
    private BiasedSurvey() {}

    /** In mag. */
    public static double bias(String subsurvey, double z) {
        return subsurvey.equals("deep") ? -0.25 * z : subsurvey.equals("wide") ? -0.1 * z : 0;
    }

    /** In flat ΛCDM. */
    public static List<Detection> draw(int count, long seed, double omegaM) {
        DistanceCurve truth = new Cosmology(omegaM, 1 - omegaM, -1, 0, 70).distances();
        return PopulationMock.draw(count, seed, Map.of("omega_m", omegaM, "omega_lambda", 1 - omegaM)).stream()
                .map(each -> Detections.edit(each, json -> {
                    double z = each.measurement().z();
                    double factor = Math.pow(10, -0.4 * bias(each.object().survey(), z));
                    for (String field : List.of("x0", "x0Err", "covX1X0", "covCX0")) {
                        json.withObjectProperty("salt")
                                .put(
                                        field,
                                        factor * json.path("salt").path(field).asDouble());
                    }
                    json.put("trueZ", z).put("trueMu", truth.modulus(z, z));
                }))
                .toList();
    }
}
