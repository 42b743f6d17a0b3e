package io.beamsstream.model.external;

import io.beamsstream.Internal;
import io.beamsstream.model.Factor;
import io.beamsstream.model.parameter.CosmologyParameters;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The probes that an analysis combines with its supernovae. */
@Internal
public record OtherProbes(@Nullable BaoMeasurements bao, boolean cmb) {
    public static final OtherProbes NONE = new OtherProbes(null, false);

    static final String GROUP = "Other probes";

    public boolean any() {
        return bao != null || cmb;
    }

    public List<Factor> factors(CosmologyParameters cosmology) {
        List<Factor> factors = new ArrayList<>();
        if (bao != null) {
            factors.add(new BaoFactor(bao, cosmology, cmb));
        }
        if (cmb) {
            factors.add(new CmbFactor(cosmology));
        }
        return factors;
    }
}
