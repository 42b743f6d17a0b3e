package io.beamsstream.cli.simulate;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.LightCurveSpec;
import io.beamsstream.simulation.MockSpec;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.Truth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The truth behind a mock survey. The defaults are the Gaussian simulation of the BEAMS papers. */
@Internal
@OptionGroup(Heading.SURVEY)
public final class MockOptions {
    private static final String DEFAULT = " Default: ${DEFAULT-VALUE}.";

    @Option(names = "--count", paramLabel = "N", description = "Objects." + DEFAULT)
    public int count = 37_529;

    @OptionGroup(Heading.UNIVERSE)
    @Option(names = "--omega-m", paramLabel = "X", description = "Matter density." + DEFAULT)
    double omegaM = 0.3;

    @OptionGroup(Heading.UNIVERSE)
    @Option(
            names = "--omega-lambda",
            paramLabel = "X",
            description = "Dark energy density. Default: whatever makes it flat.")
    @Nullable
    Double omegaLambda;

    @OptionGroup(Heading.UNIVERSE)
    @Option(names = "--w0", paramLabel = "X", description = "Dark energy's equation of state today." + DEFAULT)
    double w0 = -1;

    @OptionGroup(Heading.UNIVERSE)
    @Option(names = "--wa", paramLabel = "X", description = "Its change with 1 - a." + DEFAULT)
    double wa;

    @OptionGroup(Heading.UNIVERSE)
    @Option(names = "--h0", paramLabel = "X", description = "In km/s/Mpc." + DEFAULT)
    double h0 = 70;

    @Option(names = "--z-mean", paramLabel = "Z", description = "Redshifts are Gaussian, between 0.01 and 3." + DEFAULT)
    double zMean = 0.3;

    @Option(names = "--z-sd", paramLabel = "Z", description = "Their spread." + DEFAULT)
    double zSd = 0.15;

    @Option(names = "--mu-err", paramLabel = "MAG", description = "The recorded error." + DEFAULT)
    double muErr = 0.1;

    @OptionGroup(Heading.UNIVERSE)
    @Option(names = "--sigma-ia", paramLabel = "MAG", description = "Intrinsic scatter of the Ia." + DEFAULT)
    double sigmaIa = 0.16;

    @OptionGroup(Heading.UNIVERSE)
    @Option(
            names = "--peculiar-velocity",
            paramLabel = "KM/S",
            description = "Scatter of the hosts' velocities." + DEFAULT)
    double peculiarVelocity = 300;

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(
            names = "--offset",
            paramLabel = "A0,A1,...",
            split = ",",
            hideParamSyntax = true,
            description = "The contaminants' offset, a polynomial in z. Default: 1.5,1,-3.")
    List<Double> offset = new ArrayList<>(List.of(1.5, 1.0, -3.0));

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(names = "--sigma-non-ia", paramLabel = "MAG", description = "Their intrinsic scatter." + DEFAULT)
    double sigmaNonIa = 0.57;

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(
            names = "--second-share",
            paramLabel = "SHARE",
            description = "The share of contaminants in a second population." + DEFAULT)
    double secondShare;

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(
            names = "--second-offset",
            paramLabel = "A0,A1,...",
            split = ",",
            hideParamSyntax = true,
            description = "Its offset. Default: 3.")
    List<Double> secondOffset = new ArrayList<>(List.of(3.0));

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(names = "--second-sigma", paramLabel = "MAG", description = "Its scatter." + DEFAULT)
    double secondSigma = 0.3;

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(
            names = "--p-power",
            paramLabel = "K",
            description = "Probabilities follow dN/dP ~ P^K, and types are drawn from them." + DEFAULT)
    double pPower = 1;

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(
            names = "--odds-scale",
            paramLabel = "A",
            description = "Bias the classifier, so that its odds need multiplying by A." + DEFAULT)
    double oddsScale = 1;

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(names = "--fixed-p", paramLabel = "P", description = "State this probability for every object.")
    double fixedP = Double.NaN;

    @OptionGroup(Heading.CONTAMINANTS)
    @Option(
            names = "--confirmed-share",
            paramLabel = "SHARE",
            description = "The share of the Ia that have spectra." + DEFAULT)
    double confirmedShare = 0.1;

    @Option(names = "--days", paramLabel = "N", description = "The length of the survey." + DEFAULT)
    double days = 1000;

    @Option(
            names = "--revisions",
            paramLabel = "MEAN",
            description = "Rougher versions that come before each object's last." + DEFAULT)
    double revisions;

    @Option(
            names = "--retracted-share",
            paramLabel = "SHARE",
            description = "The share of objects that end up retracted." + DEFAULT)
    double retractedShare;

    @Option(names = "--drift", paramLabel = "MAG", description = "A step in the zero point." + DEFAULT)
    double drift;

    @Option(names = "--drift-at", paramLabel = "SHARE", description = "How far into the survey it comes." + DEFAULT)
    double driftAt = 0.5;

    @OptionGroup(Heading.UNIVERSE)
    @Option(
            names = "--truth",
            paramLabel = "NAME=X",
            description = "A parameter of the population model, such as tau=0.1 or limit.wide=22. Repeatable.")
    Map<String, Double> truth = new LinkedHashMap<>();

    @Spec
    @Nullable
    CommandSpec command;

    public PopulationSpec toPopulationSpec() {
        return new PopulationSpec(count, applyTo(Truth.standard()), peculiarVelocity, toTimeline());
    }

    /** The base holds wherever no option says otherwise. */
    public LightCurveSpec toLightCurveSpec(Truth base, Departures departures) {
        return new LightCurveSpec(
                count, applyTo(base), peculiarVelocity, toTimeline().days(), departures);
    }

    private Truth applyTo(Truth base) {
        Map<String, Double> values = new HashMap<>(Map.of("omega_m", omegaM, "w0", w0, "wa", wa, "h0", h0));
        values.keySet().removeIf(name -> !isGiven("--" + name.replace('_', '-')));
        if (omegaLambda != null) {
            values.put("omega_lambda", omegaLambda);
        }
        values.putAll(truth);
        return (values.containsKey("omega_m") ? base.flat() : base).with(values);
    }

    public boolean isGiven(String option) {
        return command != null
                && !command.findOption(option).originalStringValues().isEmpty();
    }

    public MockSpec toSpec() {
        return new MockSpec(
                count,
                new Cosmology(omegaM, omegaLambda == null ? 1 - omegaM : omegaLambda, w0, wa, h0),
                zMean,
                zSd,
                muErr,
                sigmaIa,
                peculiarVelocity,
                List.of(
                        new MockSpec.Contaminant(1 - secondShare, offset, sigmaNonIa),
                        new MockSpec.Contaminant(secondShare, secondOffset, secondSigma)),
                new MockSpec.Classifier(pPower, oddsScale, fixedP, confirmedShare),
                toTimeline());
    }

    private MockSpec.Timeline toTimeline() {
        return new MockSpec.Timeline(days, revisions, retractedShare, drift, driftAt);
    }
}
