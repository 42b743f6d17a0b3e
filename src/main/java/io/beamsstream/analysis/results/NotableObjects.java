package io.beamsstream.analysis.results;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.Leaders;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.model.parameter.Parameter;
import java.util.List;
import java.util.stream.Stream;

/** The objects that a reader would ask about first, among all of an analysis's. */
@Internal
public final class NotableObjects {
    private static final int LISTED = 10;

    /** So many of the furthest from the Hubble line are always drawn. */
    private static final int DRAWN = 100;

    private final List<Parameter> parameters;
    private final Leaders<ObjectResult> outliers = new Leaders<>(LISTED);
    private final Leaders<ObjectResult> influential = new Leaders<>(LISTED);
    private final Leaders<ObjectResult> contaminants = new Leaders<>(LISTED);
    private final Leaders<ObjectResult> furthest = new Leaders<>(DRAWN);

    public NotableObjects(ObjectResults<?> results, List<Parameter> parameters) {
        this.parameters = parameters;
        results.forEach(result -> {
            outliers.offer(result, Math.abs(result.pull()));
            influential.offer(result, weight(result, mostMoved(result)));
            contaminants.offer(
                    result, result.confirmed() ? 0 : -Math.log(Math.max(result.posteriorPIa(), Double.MIN_NORMAL)));
            furthest.offer(result, Math.abs(result.residual()));
        });
    }

    /** Those that a plot of only some objects must not leave out. */
    public List<ObjectId> toDraw() {
        return Stream.of(outliers, influential, furthest)
                .flatMap(leaders -> leaders.inOrder().stream())
                .map(ranked -> ranked.candidate().object())
                .distinct()
                .toList();
    }

    public ObjectNode addTo(ObjectNode json) {
        list(outliers, json.putArray("outliers"));
        list(influential, json.putArray("influential"));
        list(contaminants, json.putArray("contaminants"));
        return json;
    }

    private void list(Leaders<ObjectResult> leaders, ArrayNode into) {
        for (Leaders.Ranked<ObjectResult> ranked : leaders.inOrder()) {
            ObjectResult result = ranked.candidate();
            int moved = mostMoved(result);
            ObjectNode entry = into.addObject()
                    .put("survey", result.object().survey())
                    .put("id", result.object().id())
                    .put("z", (float) result.z())
                    .put("residual", (float) result.residual())
                    .put("pull", (float) result.pull())
                    .put("posteriorPIa", (float) result.posteriorPIa())
                    .put("parameter", parameters.get(moved).name())
                    .put("influence", (float) result.influence()[moved]);
            if (!Double.isNaN(result.pIa())) {
                entry.put("pIa", (float) result.pIa());
            }
        }
    }

    private int mostMoved(ObjectResult result) {
        int most = 0;
        for (int i = 1; i < parameters.size(); i++) {
            most = weight(result, i) > weight(result, most) ? i : most;
        }
        return most;
    }

    /** A nuisance parameter counts only if the object moves it by a standard deviation. */
    private double weight(ObjectResult result, int parameter) {
        double size = Math.abs(result.influence()[parameter]);
        return size >= 1 || parameters.get(parameter).role() == Parameter.Role.COSMOLOGY ? size : 0;
    }
}
