package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.catalog.BiasTable;
import io.beamsstream.catalog.Contents;
import io.beamsstream.catalog.Sha256;
import io.beamsstream.catalog.TableException;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.settings.InputFiles;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Observables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;

/** An object is a distance modulus, which must already be free of selection bias. */
@Internal
public final class DistanceForm implements LikelihoodForm<Supernova> {
    public static final DistanceForm INSTANCE = new DistanceForm();

    public static final Setting<Boolean> TOTAL_ERRORS = Setting.flag(Section.LIKELIHOOD, "total-errors")
            .describedAs("muErr already holds intrinsic scatter and redshift error, as in published Hubble diagrams.");
    public static final Setting<Double> MASS_STEP = Setting.number(Section.DISTANCES, "mass-step", "MAG", 0)
            .describedAs("Host-mass step for SALT fits. Default: %s.")
            .requiring(step -> Math.abs(step) <= 10, "mass-step must be within ±10");
    public static final Setting<BiasTable> BIAS_TABLE = Setting.file(
                    Section.DISTANCES, "bias-table", "FILE", BiasTable.EMPTY, DistanceForm::readBiasTable)
            .describedAs("Selection bias, in columns survey, z and muBias, for objects that carry none.")
            .writtenAs(table -> table == BiasTable.EMPTY ? "none" : Sha256.of(table.toString()));

    private DistanceForm() {}

    @Override
    public List<Setting<?>> settings() {
        return List.of(TOTAL_ERRORS, MASS_STEP, BIAS_TABLE);
    }

    @Override
    public boolean modelsSelection() {
        return false;
    }

    @Override
    public Likelihood<Supernova> likelihood(Settings settings, Contents contents, CosmologyParameters cosmology) {
        return new DistanceLikelihood(settings, cosmology);
    }

    @Override
    public Observables<Supernova> observables(Settings settings, Contents contents) {
        return new DistanceObservable(settings.get(Standardisation.ALPHA), settings.get(Standardisation.BETA));
    }

    @Override
    public String toString() {
        return "distance";
    }

    private static BiasTable readBiasTable(List<String> words, InputFiles files) throws IOException, TableException {
        try (InputStream input = files.opener().of(Path.of(words.get(0)))) {
            return BiasTable.read(words.get(0), input, files.warnings());
        }
    }
}
