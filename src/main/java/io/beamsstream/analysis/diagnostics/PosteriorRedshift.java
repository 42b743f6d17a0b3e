package io.beamsstream.analysis.diagnostics;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;

/** The mean and standard deviation of one object's redshift, given its host, its light curve and all the other objects. */
@Internal
public record PosteriorRedshift(float mean, float sd) {
    public ObjectNode addTo(ObjectNode membership) {
        return membership.put("posteriorZ", mean).put("posteriorZErr", sd);
    }
}
