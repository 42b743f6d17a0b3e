package io.beamsstream.model.external;

import static io.beamsstream.model.ParameterPrior.uniform;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;

/**
 * The CMB as a Gaussian in its acoustic angle θ*, ωb and ωbc, as compressed by DESI DR2 (arXiv:2503.14738, appendix A). The
 * sound horizons are power laws about Planck 2018's best fit. {@code docs/probes.md} has the formulae.
 */
final class CmbFactor extends GaussianProbe {
    private static final Parameter HUBBLE = new Parameter(
            "hubble",
            Parameter.Role.COSMOLOGY,
            new Label("H₀", " (km/s/Mpc)", "H_0", "", OtherProbes.GROUP),
            uniform(20, 100),
            1,
            1000);
    private static final Parameter BARYONS = new Parameter(
            "omega_b_h2",
            Parameter.Role.NUISANCE,
            new Label("Ωb h²", "", "\\Omega_b h^2", "", OtherProbes.GROUP),
            uniform(0.005, 0.1),
            1e-3,
            1);

    static final List<Parameter> PARAMETERS = List.of(HUBBLE, BARYONS);

    private static final double[] MEAN = {0.0104103, 0.02223, 0.14208};
    private static final double[][] COVARIANCE = {
        {0.006621e-9}, {0.12444e-9, 21.344e-9}, {-1.1929e-9, -94.001e-9, 1488.4e-9}
    };

    private static final double LAST_SCATTERING = 1089.92;

    /** Densities today, times h²: of the photons, of one massless neutrino, and of the mass of one of 0.06 eV. */
    private static final double PHOTONS = 2.4729e-5;

    private static final double NEUTRINO = 0.2271 * PHOTONS * 3.044 / 3;
    private static final double NEUTRINO_MASS = 0.000644;

    /** In ln(1 + z). It gives θ* to a thousandth of its error. */
    private static final Quadrature QUADRATURE = new Quadrature(32);

    CmbFactor(CosmologyParameters cosmology) {
        super("cmb", cosmology, MEAN, whitening());
    }

    /** Its three numbers fix ωb, H0 and Ωm. Any parameter of the universe besides Ωm and the nuisance h0 is left to run along a ridge. */
    @Override
    public boolean makesThinRidge() {
        return cosmology.parameters().size() > 2;
    }

    /** r_d h, in Mpc. */
    static double dragHorizonTimesH(Cosmology universe, ParameterValues values) {
        return horizon(147.09, -0.13, -0.23, universe, values) * values.of(HUBBLE) / 100;
    }

    @Override
    public List<Parameter> parameters() {
        return PARAMETERS;
    }

    /** Dark energy must fade in the past, there must be matter, and the universe must reach back to last scattering. */
    @Override
    public boolean allows(ParameterValues values) {
        Cosmology universe = cosmology.at(values);
        // Only a closed universe can bounce, or have its antipode on the way.
        boolean closed = universe.omegaM() + universe.omegaLambda() > 1 + 1e-12;
        return universe.w0() + universe.wa() < 0
                && matter(universe, values) > 0
                && (!closed || isBeforeAntipode(universe, comoving(universe, values)));
    }

    @Override
    List<Parameter> alsoReads() {
        return PARAMETERS;
    }

    @Override
    double[] predict(ParameterValues values) {
        Cosmology universe = cosmology.at(values);
        double distance =
                universe.transverse(comoving(universe, values)) * Cosmology.SPEED_OF_LIGHT / values.of(HUBBLE);
        return new double[] {
            horizon(144.43, -0.078, -0.255, universe, values) / distance, values.of(BARYONS), matter(universe, values)
        };
    }

    /** False for NaN, which a bounce gives. */
    private static boolean isBeforeAntipode(Cosmology universe, double comoving) {
        return Math.sqrt(universe.omegaM() + universe.omegaLambda() - 1) * comoving < Math.PI;
    }

    /** To last scattering, in Hubble lengths. The massive neutrino, which Ωm counts as matter, was radiation then. */
    private static double comoving(Cosmology universe, ParameterValues values) {
        double hSquared = Math.pow(values.of(HUBBLE) / 100, 2);
        return QUADRATURE.integrate(
                logStretch -> {
                    double stretch = Math.exp(logStretch);
                    double mass = NEUTRINO_MASS / stretch;
                    double radiation = PHOTONS + 2 * NEUTRINO + Math.sqrt(NEUTRINO * NEUTRINO + mass * mass) - mass;
                    double squared = stretch * stretch;
                    return stretch
                            / Math.sqrt(universe.expansionSquared(stretch, logStretch)
                                    + radiation * squared * squared / hSquared);
                },
                0,
                Math.log1p(LAST_SCATTERING));
    }

    private static double horizon(
            double atPlanck, double byBaryons, double byMatter, Cosmology universe, ParameterValues values) {
        return atPlanck
                * Math.pow(values.of(BARYONS) / 0.02237, byBaryons)
                * Math.pow(matter(universe, values) / 0.14237, byMatter);
    }

    /** ωbc: baryons and cold dark matter. */
    private static double matter(Cosmology universe, ParameterValues values) {
        return universe.omegaM() * Math.pow(values.of(HUBBLE) / 100, 2) - NEUTRINO_MASS;
    }

    private static Whitening whitening() {
        try {
            return Whitening.of(new SymmetricMatrix(COVARIANCE));
        } catch (TableException e) {
            throw new IllegalStateException(e);
        }
    }
}
