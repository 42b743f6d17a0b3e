package io.beamsstream.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One HTML file that draws light curves with their fits. */
@Internal
public final class CurvesPage {
    /** About 30 MB, which a browser still opens at once. */
    private static final int MOST_DRAWN = 10_000;

    private final ObjectNode data = JsonNodeFactory.instance.objectNode();
    private final ArrayNode objects = data.putArray("objects");
    private int offered;

    /**
     * Adds an object.
     *
     * @param picture null if it has no fit
     * @param fault why it has none, or the quality cut that it fails; otherwise empty
     */
    public void add(ObjectId object, @Nullable Supplier<ObjectNode> picture, String fault) {
        if (offered++ < MOST_DRAWN) {
            ObjectNode entry = objects.addObject()
                    .put("survey", object.survey())
                    .put("id", object.id())
                    .put("fault", fault);
            if (picture != null) {
                entry.set("curve", picture.get());
            }
        }
    }

    public String html(String command, Consumer<String> warnings) throws IOException {
        if (offered > MOST_DRAWN) {
            warnings.accept("the report has only the first " + MOST_DRAWN + " objects. Choose others with --objects");
        }
        return StandalonePage.of("curves", data.put("command", command).put("offered", offered));
    }
}
