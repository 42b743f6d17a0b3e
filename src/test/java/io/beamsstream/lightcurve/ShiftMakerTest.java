package io.beamsstream.lightcurve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.beamsstream.catalog.Shifts;
import io.beamsstream.lightcurve.band.Bandpasses;
import io.beamsstream.lightcurve.calibration.CalibrationFile;
import io.beamsstream.lightcurve.grid.Curve;
import io.beamsstream.lightcurve.grid.DataFiles;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShiftMakerTest {
    private static final String BAND = "des_r";

    @TempDir
    Path folder;

    private interface Refit {
        LightCurveFit of(LightCurve curve) throws FitFailure;
    }

    @Test
    void aZeroPointsShiftIsWhatARefitGives() throws Exception {
        Salt3Fitter offset = fitter("bands: {des_r: {abOffset: 0.01}}");

        assertAgreesWithRefits(fitter("bands: {des_r: {zeroPoint: 0.01}}"), offset::fit);
    }

    @Test
    void soIsAWavelengths() throws Exception {
        Path bandpasses = copy(SharedData.salt3("bandpasses"), "bandpasses");
        Curve curve = Curve.read(bandpasses.resolve(BAND + ".dat"));
        Files.write(
                bandpasses.resolve(BAND + ".dat"),
                IntStream.range(0, curve.xs.length)
                        .mapToObj(i -> (curve.xs[i] + 20) + " " + curve.ys[i])
                        .toList());
        Salt3Fitter redder = new Salt3Fitter(SharedData.salt3("model"), bandpasses);

        assertAgreesWithRefits(fitter("bands: {des_r: {wavelength: 20}}"), redder::fit);
    }

    @Test
    void soIsTheDusts() throws Exception {
        assertAgreesWithRefits(
                fitter("dustScale: 0.5"),
                curve -> RealCurves.fitter().fit(new LightCurve(curve.zHel(), 1.5 * curve.mwebv(), curve.epochs())));
    }

    @Test
    void soIsAnotherModelsAndTheSameModelsIsZero() throws Exception {
        Path other = copy(SharedData.salt3("model"), "other");
        double[][] template = DataFiles.columns(other.resolve("salt3_template_0.dat.gz"), 3);
        Files.write(
                other.resolve("salt3_template_0.dat"),
                IntStream.range(0, template[0].length)
                        .mapToObj(i -> template[0][i] + " " + template[1][i] + " "
                                + template[2][i] * (1 + 1e-5 * (template[1][i] - 3000) + 3e-4 * template[0][i]))
                        .toList());
        Salt3Fitter retrained = new Salt3Fitter(other, SharedData.salt3("bandpasses"));

        assertAgreesWithRefits(
                fitter("models: {other: {folder: other}, same: {folder: '%s', scale: 2}}"
                        .formatted(SharedData.salt3("model"))),
                retrained::fit);
    }

    @Test
    void correlatedShiftsHaveTheCovarianceThatWasAskedFor() throws Exception {
        String bands = "bands: {ps1_g: {zeroPoint: 0.01}, ps1_r: {zeroPoint: 0.02}, ps1_i: {wavelength: 10}}\n";
        LightCurve curve = RealCurves.of("foundation").get(0).toFit();
        Map<Shifts.Key, Double> apart = fitter(bands).fit(curve).shifts().asMap();
        Map<Shifts.Key, Double> mixed = fitter(bands + "correlations: [[zp-ps1_g, zp-ps1_r, 0.6]]")
                .fit(curve)
                .shifts()
                .asMap();
        Shifts.Key g = Shifts.Key.ofColumn("shift.zp-ps1_g.c");
        Shifts.Key r = Shifts.Key.ofColumn("shift.zp-ps1_r.c");
        Shifts.Key alone = Shifts.Key.ofColumn("shift.wavelength-ps1_i.c");

        assertThat(Math.pow(Math.hypot(mixed.get(g), mixed.get(r)), 2))
                .isCloseTo(
                        Math.pow(Math.hypot(apart.get(g), apart.get(r)), 2) + 2 * 0.6 * apart.get(g) * apart.get(r),
                        withinPercentage(0.01));
        assertThat(mixed.get(alone)).isEqualTo(apart.get(alone));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            band: {}                                           | unknown key 'band'
            bands: {des_g: {zp: 0.01}}                         | the band 'des_g' has the unknown key 'zp'
            bands: {des_g: {zeroPoint: 6}}                     | zeroPoint of the band 'des_g' must be a number from 0.0 to 0.5
            bands: {des_g: {}, des_g: {}}                      | Duplicate field
            bands: {des_q: {zeroPoint: 0.01}}                  | no file for the band 'des_q'
            models: {a: {folder: nowhere}}                     | no such model folder
            {dustScale: 0.05, correlations: [[mw-dust, b, 1]]} | names 'b', but the systematics are mw-dust
            {dustScale: 0.1, bands: {des_g: {zeroPoint: 0.1, wavelength: 1}}, correlations: [[mw-dust, zp-des_g, 1], [mw-dust, wavelength-des_g, 1]]} | contradict
            """)
    void aMistakeInTheFileIsNamed(String yaml, String cause) {
        assertThatThrownBy(() -> fitter(yaml))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause);
    }

    /** The shifts leave out what depends on an object's own noise, which averages away. So they are judged over the sample. */
    private static void assertAgreesWithRefits(Salt3Fitter fitter, Refit refit) throws FitFailure {
        double[][] sums = new double[3][4];
        for (RealCurves.Curve real :
                RealCurves.of("des").stream().filter(ShiftMakerTest::isGood).toList()) {
            LightCurveFit fit = fitter.fit(real.toFit());
            LightCurveFit again = refit.of(real.toFit());
            assertThat(fit.salt())
                    .isEqualTo(RealCurves.fitter().fit(real.toFit()).salt());
            assertThat(fit.shifts().systematics()).hasSizeLessThanOrEqualTo(1);
            if (fit.shifts().size() == 3 && again.degreesOfFreedom() == fit.degreesOfFreedom()) {
                double[] changes = {
                    again.salt().mB() - fit.salt().mB(),
                    again.salt().x1() - fit.salt().x1(),
                    again.salt().c() - fit.salt().c()
                };
                for (int i = 0; i < 3; i++) {
                    sums[i][0]++;
                    sums[i][1] += Math.pow(fit.shifts().value(i), 2);
                    sums[i][2] += fit.shifts().value(i) * changes[i];
                    sums[i][3] += Math.pow(changes[i] - fit.shifts().value(i), 2);
                }
            }
        }
        System.out.printf(
                "%s, %.0f fits: slope and rms miss, in mB %.3f %.3f, x1 %.3f %.3f, c %.3f %.3f%n",
                fitter.calibration().systematics(),
                sums[0][0],
                sums[0][2] / sums[0][1],
                Math.sqrt(sums[0][3] / sums[0][1]),
                sums[1][2] / sums[1][1],
                Math.sqrt(sums[1][3] / sums[1][1]),
                sums[2][2] / sums[2][1],
                Math.sqrt(sums[2][3] / sums[2][1]));
        assertThat(sums[0][0]).isGreaterThan(40);
        for (int i = 0; i < 3; i++) {
            assertThat(sums[i][2] / sums[i][1]).isCloseTo(1, within(0.1));
        }
        assertThat(Math.sqrt(sums[0][3] / sums[0][1])).isLessThan(0.2);
        assertThat(Math.sqrt(sums[2][3] / sums[2][1])).isLessThan(0.2);
    }

    private static boolean isGood(RealCurves.Curve real) {
        try {
            return RealCurves.fitter().fit(real.toFit()).failedQualityCut() == null;
        } catch (FitFailure failure) {
            return false;
        }
    }

    private Salt3Fitter fitter(String yaml) throws IOException {
        return new Salt3Fitter(
                AnyModel.part("model"),
                new Bandpasses(AnyModel.part("bandpasses"), List.of()),
                CalibrationFile.read(Files.writeString(folder.resolve("calibration.yaml"), yaml)),
                FitRules.USUAL);
    }

    private Path copy(Path from, String name) throws IOException {
        Path to = Files.createDirectory(folder.resolve(name));
        try (Stream<Path> files = Files.list(from)) {
            for (Path file : files.toList()) {
                Files.write(to.resolve(file.getFileName()), Files.readAllBytes(file));
            }
        }
        return to;
    }
}
