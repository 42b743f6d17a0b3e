package io.beamsstream.model.population;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.logNormal;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.IaParameters;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.model.redshift.RedshiftParameters;
import io.beamsstream.model.settings.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * BEAMS on light-curve fits, with the selection fitted along with the cosmology as in UNITY (Rubin et al. 2015) and Steve
 * (Hinton et al. 2019), and the dust of Mandel et al. 2017. Every latent variable is integrated out, so an object is still one
 * term. {@code docs/population.md} has the formulae.
 */
@Internal
public final class PopulationLikelihood implements Likelihood<SaltObject> {

    static final Parameter X1_MEAN_NON_IA =
            ofContaminants("x1_mean_non_ia", "mean x₁", "\\bar{x}_{1,\\rm nonIa}", gaussian(0, 1), -100);
    static final Parameter X1_SD_NON_IA =
            ofContaminants("x1_sd_non_ia", "sd of x₁", "\\sigma_{x_1,\\rm nonIa}", logNormal(1.5, 0.5), 1e-3);
    static final Parameter C_MEAN_NON_IA =
            ofContaminants("c_mean_non_ia", "mean c", "\\bar{c}_{\\rm nonIa}", gaussian(0.05, 0.1), -100);
    static final Parameter C_SD_NON_IA =
            ofContaminants("c_sd_non_ia", "sd of c", "\\sigma_{c,\\rm nonIa}", logNormal(0.12, 0.5), 1e-3);

    /** The scatter from weak lensing, in mag for each unit of redshift. */
    private static final double LENSING = 0.055;

    /** Relative to each variance. A singular covariance with huge errors would otherwise lose its determinant to rounding. */
    private static final double RIDGE = 1 + 1e-6;

    final CosmologyParameters cosmology;
    final ContaminantParameters contaminants;
    final List<SubsurveyParameters> subsurveys = new ArrayList<>();
    final RedshiftParameters redshifts = new RedshiftParameters();
    final Standardisation standardisation;
    private final Set<String> photometric;
    private final boolean bandSelection;
    private final Map<String, Integer> indices = new HashMap<>();

    /** @param photometric the subsurveys that have objects which were fitted over redshift */
    PopulationLikelihood(Settings settings, CosmologyParameters cosmology, Set<String> photometric) {
        this.photometric = photometric;
        standardisation = Standardisation.of(settings);
        bandSelection = settings.get(PopulationForm.BAND_SELECTION);
        this.cosmology = cosmology;
        contaminants = new ContaminantParameters(settings);
        settings.get(PopulationForm.SUBSURVEYS).forEach((name, depth) -> {
            indices.put(name, subsurveys.size());
            var subsurvey = new SubsurveyParameters(name, depth, bandSelection);
            if (photometric.contains(name)) {
                redshifts.add(subsurveys.size(), subsurvey::own, subsurvey.reach());
            }
            subsurveys.add(subsurvey);
        });
    }

    @Override
    public List<Parameter> parameters() {
        List<Parameter> ofContaminants = new ArrayList<>(contaminants.parameters());
        if (contaminants.populations() > 0) {
            ofContaminants.addAll(List.of(X1_MEAN_NON_IA, X1_SD_NON_IA, C_MEAN_NON_IA, C_SD_NON_IA));
        }
        List<Parameter> parameters = new ArrayList<>();
        cosmology.parameters().forEach(each -> parameters.add(each.inGroup("Cosmology")));
        IaParameters.ALL.forEach(each -> parameters.add(each.inGroup("Type Ia and dust")));
        ofContaminants.forEach(each -> parameters.add(each.inGroup("Contaminants")));
        subsurveys.forEach(subsurvey -> parameters.addAll(subsurvey.parameters()));
        parameters.addAll(redshifts.parameters());
        cosmology.amplitudes().forEach(each -> parameters.add(each.inGroup("Bias correction")));
        return parameters;
    }

    @Override
    public boolean allows(ParameterValues values) {
        return dustDims(values)
                && contaminants.allows(values)
                && cosmology.at(values).isPhysical();
    }

    @Override
    public @Nullable Exclusion whyUnusable(String survey, Measurement measurement) {
        if (measurement.salt() == null) {
            return new Exclusion("no SALT fit");
        }
        String subsurvey = measurement.subsurveyIn(survey);
        if (!indices.containsKey(subsurvey)) {
            return new Exclusion("undeclared subsurvey", subsurvey);
        }
        // An earlier estimate may be asked about an object that it has no parameters for.
        return measurement.redshiftFit() == null || photometric.contains(subsurvey) ? null : Exclusion.FITTED_REDSHIFT;
    }

    @Override
    public SaltObject objectOf(String survey, Measurement measurement, Supernova distance) {
        SaltFit fit = Objects.requireNonNull(measurement.salt());
        double z = measurement.z();

        double ofRedshift = Cosmology.redshiftVariance(
                z, Double.isNaN(measurement.zErr()) ? 0 : measurement.zErr(), standardisation.peculiarVelocity());
        double[][] covariance = fit.repairedCovariance();

        return new SaltObject(
                z,
                distance.abscissa(),
                Objects.requireNonNull(indices.get(measurement.subsurveyIn(survey))),
                standardisation.hostSide(measurement),
                distance.pIa(),
                fit.mB(),
                distance.excess() - standardisation.alpha() * fit.x1() + standardisation.beta() * fit.c(),
                fit.x1(),
                fit.c(),
                RIDGE * covariance[0][0] + ofRedshift + LENSING * z * LENSING * z,
                covariance[0][1],
                covariance[0][2],
                RIDGE * covariance[1][1],
                covariance[1][2],
                RIDGE * covariance[2][2],
                distance.excess(),
                Math.max(
                        fit.variance(standardisation.alpha(), standardisation.beta()) + ofRedshift,
                        Supernova.LEAST_VARIANCE),
                0,
                List.of());
    }

    @Override
    public SaltObject overRedshift(SaltObject object, RedshiftFit fit, Function<RedshiftFit.Node, SaltObject> atNode) {
        return object.over(
                fit.hostZ(),
                fit.nodes().stream()
                        .map(node -> SaltObject.Node.of(atNode.apply(node), node, fit))
                        .toList());
    }

    @Override
    public ColumnLayout<SaltObject> layout() {
        return SaltLayout.INSTANCE;
    }

    @Override
    public ModelAtPoint<SaltObject> at(ParameterValues values) {
        return new PopulationMixture(this, values);
    }

    @Override
    public boolean isMultimodal() {
        return contaminants.populations() > 1;
    }

    @Override
    public boolean hasGradient() {
        return true;
    }

    @Override
    public ModelCheck<SaltObject> newCheck() {
        return new SubsurveyCheck(subsurveys);
    }

    /** In every band that selects, and in either kind of host. */
    private boolean dustDims(ParameterValues values) {
        double leastLaw =
                values.of(IaParameters.BETA_DUST) * Math.exp(-Math.abs(values.of(IaParameters.BETA_DUST_STEP)) / 2);
        return !bandSelection
                || subsurveys.stream().allMatch(subsurvey -> leastLaw + values.of(subsurvey.limitColour, 0) > 0);
    }

    private static Parameter ofContaminants(
            String name, String symbol, String latex, ParameterPrior prior, double least) {
        return new Parameter(name, Parameter.Role.CONTAMINANT, Label.of(symbol + " non-Ia", latex), prior, least, 100);
    }
}
