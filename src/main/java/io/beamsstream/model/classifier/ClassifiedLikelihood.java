package io.beamsstream.model.classifier;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.Provenance;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A mixture in which each classifier has its own odds scale, since each is miscalibrated in its own way. */
@Internal
public final class ClassifiedLikelihood<T extends FittedObject> implements Likelihood<Classified<T>> {
    private final Likelihood<T> shared;
    private final List<String> classifiers;
    private final List<Parameter> oddsScales;
    private final ClassifiedLayout<T> layout;

    /** @param classifiers those that do not have {@code A} */
    public ClassifiedLikelihood(Likelihood<T> shared, List<String> classifiers) {
        this.shared = shared;
        this.classifiers = classifiers;
        layout = new ClassifiedLayout<>(shared.layout());
        String group = shared.parameters().get(placeOfOddsScale()).label().group();
        oddsScales = Stream.concat(Stream.of(""), classifiers.stream())
                .map(name -> Classifications.oddsScaleOf(name, classifiers).inGroup(group))
                .toList();
    }

    @Override
    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>(shared.parameters());
        parameters.addAll(placeOfOddsScale() + 1, oddsScales.subList(1, oddsScales.size()));
        return parameters;
    }

    @Override
    public boolean allows(ParameterValues values) {
        return shared.allows(values);
    }

    @Override
    public @Nullable Exclusion whyUnusable(String survey, Measurement measurement) {
        return shared.whyUnusable(survey, measurement);
    }

    @Override
    public Classified<T> objectOf(String survey, Measurement measurement, Supernova distance) {
        return new Classified<>(
                shared.objectOf(survey, measurement, distance),
                1 + classifiers.indexOf(Parameter.plain(Provenance.classifierOf(measurement))));
    }

    @Override
    public Classified<T> overRedshift(
            Classified<T> classified, RedshiftFit fit, Function<RedshiftFit.Node, Classified<T>> atNode) {
        return new Classified<>(
                shared.overRedshift(classified.object(), fit, atNode.andThen(Classified::object)),
                classified.classifier());
    }

    @Override
    public ColumnLayout<Classified<T>> layout() {
        return layout;
    }

    @Override
    public ModelAtPoint<Classified<T>> at(ParameterValues values) {
        return new ClassifiedModel<>(
                layout,
                oddsScales,
                oddsScales.stream()
                        .map(own -> shared.at(values.with(ContaminantParameters.ODDS_SCALE, values.of(own))))
                        .toList());
    }

    @Override
    public boolean isMultimodal() {
        return shared.isMultimodal();
    }

    @Override
    public boolean hasGradient() {
        return shared.hasGradient();
    }

    @Override
    public @Nullable ModelCheck<Classified<T>> newCheck() {
        ModelCheck<T> check = shared.newCheck();
        return check == null
                ? null
                : new ModelCheck<>() {
                    @Override
                    public void tally(Classified<T> object, double iaProbability, double[] predictions, int sign) {
                        check.tally(object.object(), iaProbability, predictions, sign);
                    }

                    @Override
                    public void describe(
                            List<ParameterValues> draws,
                            JsonNode simulated,
                            ObjectNode health,
                            Consumer<String> warnings) {
                        check.describe(draws, simulated, health, warnings);
                    }
                };
    }

    private int placeOfOddsScale() {
        return shared.parameters().stream()
                .map(Parameter::name)
                .toList()
                .indexOf(ContaminantParameters.ODDS_SCALE.name());
    }
}
