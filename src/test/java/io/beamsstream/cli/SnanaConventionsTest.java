package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Robust;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What SNANA's files say beside their fluxes. The samples were simulated with the real model. */
class SnanaConventionsTest {

    private static final double CLEAN_C = 0.030;

    @TempDir
    Path folder;

    @BeforeEach
    void requireTheModel() {
        SharedData.salt3("model");
    }

    @ParameterizedTest
    @CsvSource({
        "ignore-file/SET, mB, 20.588",
        "ignore-file/SET --ignore-file none, mB, 20.657",
        "new-redshift/oldz.dat --objects new-redshift/newz.csv, c, 0.030",
        "new-redshift/oldz.dat --objects new-redshift/override.txt, c, 0.030",
        "new-redshift/oldz.dat --header-override new-redshift/override.txt, c, 0.030",
        "new-redshift/clean.dat --objects new-redshift/vpec_override.txt, zHD, 0.1976",
        "new-redshift/clean.dat --header-override new-redshift/vpec_override.txt, zHD, 0.1976",
        "snana-headers/dereddened.dat, mB, 20.591",
        "vpec-sign/vpec --vpec-sign old, zHD, 0.016",
        "vpec-sign/vpec --vpec-sign FOUNDATION=old, zHD, 0.016",
        "upper-limits/limits.csv --objects upper-limits/zobj.csv, x1, 0.721",
        "list-missing/SET --skip-bad-rows, mB, 20.591",
        "stray-list, mB, 20.591",
        "forced-photometry/atlas.txt --objects forced-photometry/objects.csv, mB, 17.931",
        "forced-photometry/zfps.txt --objects forced-photometry/objects.csv, mB, 17.931"
    })
    void aSampleGivesItsRightValue(String arguments, String column, double value) {
        assertThat(first(run(Awkward.words(arguments))).number(column)).isCloseTo(value, within(0.001));
    }

    @Test
    void aListedFileThatIsMissingIsNamed() {
        run(Awkward.file("list-missing/SET")).requireRefusal("'K2.dat'", "--skip-bad-rows");
    }

    @Test
    void theOtherSignOfTheVelocitiesIsSuggestedWhereItIsClearlyBetter() {
        assertThat(run(Awkward.file("vpec-sign/vpec")).err()).contains("other sign of VPEC", "--vpec-sign");
        assertThat(run(Awkward.file("vpec-sign/vpec"), "--vpec-sign old").err()).doesNotContain("warning");
    }

    @Test
    void aHeaderSaysThatItsRedshiftIsPhotometric() throws IOException {
        Path quantiles = clean(
                "0.20000 \\+- 0.0005",
                "0.26 +- 0.08",
                "NOBS",
                "MASK_REDSHIFT_SOURCE: 8\nHOSTGALz_QUANTILE_PERCENT: 0 25 50 75 100\nHOSTGALz_QUANTILE_ZPHOT: 0.05 0.2 0.26 0.32 0.5\nNOBS");

        for (Path file : List.of(Awkward.file("snana-headers/photometric.dat"), quantiles)) {
            assertThat(first(run(file, "--fit-redshift")).number("zHD")).isCloseTo(0.2, within(0.02));
            assertThat(run(file).err()).contains("photometric redshifts are taken as exact");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.20000 0.20001 0.20002 0.20003 0.20004, too narrow",
        "-0.5 -0.4 -0.3 -0.2 -0.1, negative",
        "0.7 0.75 0.8 0.85 0.9, far from its quantiles"
    })
    void impossibleQuantilesAreRefusedWithTheirCause(String quantiles, String cause) throws IOException {
        Path objects = Files.writeString(
                folder.resolve("objects.txt"),
                "id z zKind zQ000 zQ025 zQ050 zQ075 zQ100\nK1 0.2 photometric " + quantiles);

        run(Awkward.file("new-redshift/clean.dat"), "--fit-redshift --objects", objects)
                .requireRefusal("'K1'", cause);
    }

    @Test
    void dustIsScaledAndItsSourceIsNamed() throws IOException {
        Cli scaled = run(clean("MWEBV: 0.0", "MWEBV: 0.1"), "--mwebv-scale 0.86");

        assertThat(first(scaled).number("mB"))
                .isCloseTo(first(run(clean("MWEBV: 0.0", "MWEBV: 0.086"))).number("mB"), within(1e-6));
        assertThat(scaled.err())
                .contains("Milky Way dust: ", "0.86", "Calibration: ", "with no --kcor file or offsets");
    }

    @Test
    void flaggedEpochsAreLeftOutByAMaskAndNamedWithoutOne() throws IOException {
        Path file = clean(
                "NVAR: 5",
                "NVAR: 6",
                "FLUXCALERR",
                "FLUXCALERR PHOTFLAG",
                "(?m)^OBS.*$",
                "$0 0",
                "542.867 14.233 0",
                "600 14.233 4104");
        double without = first(run(clean("OBS: 60198.300 g.*\n", "", "NOBS: 56", "NOBS: 55")))
                .number("mB");

        assertThat(first(run(file, "--photflag-mask 8")).number("mB")).isEqualTo(without);
        assertThat(first(run(file, "--photflag-mask 16")).number("mB")).isNotEqualTo(without);
        assertThat(run(file).err()).contains("PHOTFLAG", "--photflag-mask");
    }

    @Test
    void aKeyWhoseValueChangesNothingIsNotWarnedOf() throws IOException {
        Path file = clean(
                "NVAR: 5", "NVAR: 6\nMWEBV_APPLYFLAG: 0", "FLUXCALERR", "FLUXCALERR PHOTFLAG", "(?m)^OBS.*$", "$0 0");

        assertThat(run(file).requireSuccess().err()).doesNotContain("warning");
    }

    @Test
    void theQuirksOfPublishedFilesChangeNothing() throws IOException {
        Path file = clean(
                "MWEBV: 0.0",
                "MWEBV: 0.0 MW E(B-V)\nPRIVATE(COSMO): 1\nMAGREF: VEGA",
                "VARLIST:",
                "VARLIST",
                "13.342",
                "13.342 25.9",
                "FILTERS: griz",
                "FILTERS: griz # BVRI -> griz");

        Cli run = run(file);

        assertThat(first(run).number("c")).isCloseTo(CLEAN_C, within(0.001));
        assertThat(run.err()).doesNotContain("warning");
    }

    @ParameterizedTest
    @CsvSource({
        "MWEBV: 0.0, MWEBV: 0.1 (SFD98), --mwebv-scale 0.86",
        "NOBS: 56, NOBS: 60, may be cut short",
        "0.0005, 0.08, say so with zKind"
    })
    void aHeaderThatCastsDoubtIsWarnedOf(String usual, String doubtful, String warning) throws IOException {
        assertThat(run(clean(usual, doubtful)).requireSuccess().err()).contains(warning);
    }

    @Test
    void aHeadersDustOfZeroGivesWayToAMap() throws IOException {
        Path file = clean("MWEBV: 0.0", "MWEBV: 0.0\nRA: 53.1\nDECL: -27.7");

        assertThat(first(run(file, "--dust-map", SharedData.sky("planck_ebv_nside256_ring.fits.gz")))
                        .number("MWEBV"))
                .isBetween(0.005, 0.02);
    }

    @Test
    void aZeroPointMayBeAConstant() throws IOException {
        Path file = Files.writeString(
                folder.resolve("atlas.txt"),
                Awkward.text("forced-photometry/atlas.txt").replace("uJy duJy", "flux fluxErr"));

        assertThat(first(run(
                                file,
                                "--column band=F --column zp=23.9 --objects",
                                Awkward.file("forced-photometry/objects.csv")))
                        .number("mB"))
                .isCloseTo(17.931, within(0.001));
    }

    @Test
    void aKcorFileGivesBandsAndOffsetsToItsOwnSurvey() throws IOException {
        Path des = Awkward.file("new-redshift/clean.dat");
        Path kait = clean("SURVEY: DES", "SURVEY: KAIT", "K1", "K2");
        Path ab = Awkward.file("kcor/boxes-ab.fits");
        Path vega = Awkward.file("kcor/boxes-vega.fits");

        Cli both = run(des, kait, "--kcor", ab, "--kcor", vega).requireSuccess();

        List<Csv.Row> fits = Csv.parse(both.out());

        assertThat(fits.get(1).number("mB") - fits.get(0).number("mB")).isCloseTo(0.1, within(1e-4));
        assertThat(both.err()).contains("DES has boxes-ab.fits, on AB", "KAIT has boxes-vega.fits, on VEGA");
        assertThat(first(run(des, "--kcor", ab, "--kcor", List.of("DES=" + vega)))
                        .number("mB"))
                .isEqualTo(fits.get(1).number("mB"));
        run(des, "--kcor", Awkward.file("base.fits")).requireRefusal("base.fits", "no table FilterTrans");
        run(clean(" z NULL", " Y NULL"), "--kcor", ab).requireRefusal("has no filter for the band", "--bands");
    }

    @Test
    void theEpochsBandsAndCutsOfAFitCanBeChosen() {
        Path file = Awkward.file("new-redshift/clean.dat");
        Csv.Row usual = first(run(file));

        assertThat(usual.number("c")).isCloseTo(CLEAN_C, within(0.001));
        assertThat(first(run(file, "--phase-range -10,20")).number("NDOF")).isLessThan(usual.number("NDOF"));
        assertThat(first(run(file, "--bands gri")).number("NDOF"))
                .isLessThan(usual.number("NDOF"))
                .isEqualTo(first(run(file, "--wavelength-range 3000,7000")).number("NDOF"));
        assertThat(first(run(file, "--error-floor 0.1")).number("x1ERR")).isGreaterThan(usual.number("x1ERR"));
        assertThat(run(file, "--quality-limit c=0.01").err()).contains("'K1' is cut", "|c| < 0.01");
        run(file, "--phase-range 20,-10").requireRefusal("the smaller first");
        run(file, "--wavelength-range 100,7000").requireRefusal("within the model's");
        run(file, "--quality-limit colur=1").requireRefusal("'colur'", "fit-probability");
    }

    @Test
    void aHeadersGuessChoosesBetweenTwoTransients() throws IOException {
        String later = Awkward.text("new-redshift/clean.dat")
                .lines()
                .filter(line -> line.startsWith("OBS"))
                .map(line -> line.replace("OBS: 60", "OBS: 61"))
                .collect(Collectors.joining("\n"));
        double peak = first(run(Awkward.file("new-redshift/clean.dat"))).number("PKMJD");

        for (double wanted : List.of(peak, peak + 1000)) {
            Path file = clean(
                    "NOBS: 56",
                    "PEAKMJD: " + (wanted + 3) + "\nNOBS: 112",
                    "FLUXCALERR\n",
                    "FLUXCALERR\n" + later + "\n");
            assertThat(first(run(file)).number("PKMJD")).isCloseTo(wanted, within(0.1));
        }
    }

    /** Without the shifts in their settings, these models move DES against Foundation by +0.002 and -0.001. */
    @ParameterizedTest
    @CsvSource({"SALT3.DOV1UNC, 0.011", "SALT3.DOV4UNC, 0.029"})
    void aRetrainedModelBringsTheCalibrationThatItWasTrainedWith(String model, double step) throws IOException {
        Path calibration = Files.writeString(
                folder.resolve("calibration.yaml"),
                "models: {m: {folder: '" + SharedData.salt3("retrained/" + model) + "'}}");

        double found = medianShift("des", calibration) - medianShift("foundation", calibration);

        assertThat(found).isCloseTo(step, within(0.004));
    }

    private static double medianShift(String survey, Path calibration) {
        Cli run = run(
                SharedData.lightCurves(survey + "-photometry.csv"),
                "--objects",
                SharedData.lightCurves(survey + "-objects.csv"),
                "--calibration",
                calibration);
        return Robust.median(Csv.parse(run.requireSuccess().out()).stream()
                .mapToDouble(row -> row.number("shift.model-m.mB")
                        + 0.15 * row.number("shift.model-m.x1")
                        - 3.1 * row.number("shift.model-m.c"))
                .toArray());
    }

    /** The clean light curve, with each pattern replaced by what follows it. */
    private Path clean(String... edits) throws IOException {
        String text = Awkward.text("new-redshift/clean.dat");
        for (int i = 0; i < edits.length; i += 2) {
            text = text.replaceAll(edits[i], edits[i + 1]);
        }
        return Files.writeString(Files.createTempFile(folder, "curve", ".dat"), text);
    }

    private static Cli run(Object... arguments) {
        return Cli.run("lightcurves", SharedData.salt3Options(), Cli.words(arguments));
    }

    private static Csv.Row first(Cli run) {
        assertThat(Csv.parse(run.requireSuccess().out())).as(run.err()).isNotEmpty();
        return Csv.parse(run.out()).get(0);
    }
}
