package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Contents;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Observables;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A kind of likelihood that {@code --likelihood} can name: its own options, those that it refuses, and how it is made. */
@Internal
public interface LikelihoodForm<T extends FittedObject> {
    /** Those that no other form takes. */
    List<Setting<?>> settings();

    /** Why it has no use for some options of other forms or of tables: the end of "the likelihood, which ...", by option. */
    default Map<String, String> refusals() {
        return Map.of();
    }

    /** Whether it reads raw light-curve fits and models their selection, where the others take distances as they are. */
    boolean modelsSelection();

    /** The contents are what the catalogue holds of the things that these settings give parameters to. */
    Likelihood<T> likelihood(Settings settings, Contents contents, CosmologyParameters cosmology);

    Observables<T> observables(Settings settings, Contents contents);

    /** The name used in options and messages. */
    @Override
    String toString();

    default Optional<String> refusalOf(String option) {
        return Optional.ofNullable(refusals().get(option))
                .map(reason -> option + " does not apply to the " + this + " likelihood, which " + reason);
    }

    default void refuse(String option) {
        refusalOf(option).ifPresent(refusal -> {
            throw new IllegalArgumentException(refusal);
        });
    }
}
