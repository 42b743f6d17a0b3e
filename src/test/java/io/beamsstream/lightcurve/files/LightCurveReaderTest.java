package io.beamsstream.lightcurve.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.survey.CurveObservations;
import io.beamsstream.survey.Observation;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every published form of a light curve must give the epochs of lc.csv. */
class LightCurveReaderTest {
    private static final String SNANA_HEADER = """
            DOCUMENTATION:
              PURPOSE: a test of time, band, flux
            DOCUMENTATION_END:
            SURVEY: DES(DEEP)
            SNID: %s   IAUC: none
            # REDSHIFT_FINAL: 0.9
            MWEBV: 0.01 +- 0.001  # SF11
            REDSHIFT_HELIO: 0.199 +- 0.0001
            REDSHIFT_FINAL: 0.2 +- 0.0001 (CMB)
            VPEC: -300 +- 250
            HOSTGAL_LOGMASS: 10.5 +- 0.1
            VARLIST: MJD FLT FIELD FLUXCAL FLUXCALERR MAG MAGERR
            """;

    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> columns = new HashMap<>();
    private boolean skipBadRows;
    private Path bandpasses;
    private Conventions conventions = Conventions.USUAL;

    @TempDir
    Path folder;

    @BeforeEach
    void nameTheBands(@TempDir Path empty) throws IOException {
        bandpasses = empty;
        for (String band : List.of("des_g", "des_r", "des_i", "des_z", "ps1_g", "ps1_r", "ps1_i", "ps1_z")) {
            Files.writeString(bandpasses.resolve(band + ".dat"), "4000 1\n5000 1\n");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lc-zp-column.csv",
                "lc-zp-header.txt",
                "lc-magnitudes.csv",
                "lc-separator-row.csv",
                "lc-julian-dates.csv",
                "lc-band-spelling.csv"
            })
    void eachFormOfTableGivesTheSameEpochs(String name) throws Exception {
        assertSameEpochs(only(read(Awkward.file(name), Awkward.file("lc-objects.csv"))));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aBareBandIsFoundFromItsSurvey() throws Exception {
        Path bare = write("bare.csv", Awkward.text("lc.csv").replace("des_", ""));

        assertSameEpochs(only(read(bare, write("objects.csv", "id,survey,z,mwebv\nL1,10,0.2,0\n"))));
        assertThatThrownBy(() -> read(bare, Awkward.file("lc-objects.csv")))
                .hasMessageContaining("the band 'g' of the survey 'A'");
    }

    @Test
    void twoFiltersThatDifferOnlyInCaseAreNotPooled() throws Exception {
        Path both = write(
                "both.csv", Awkward.text("lc.csv").replace("des_i", "DES-R").replace("des_r", "DES-r"));

        assertThatThrownBy(() -> read(both, Awkward.file("lc-objects.csv")))
                .hasMessageContaining("no file for the band 'DES-R'");
    }

    @Test
    void snanasTextFilesDescribeTheirObjectsInAFolderOrAList() throws Exception {
        write("a.DAT", snana("a"));
        try (OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(folder.resolve("b.DAT.gz")))) {
            gzip.write(snana("b").replace("\n", "\r\n").getBytes(UTF_8));
        }
        write("SAMPLE.README", "Not a light curve.");

        List<ObjectLightCurve> targets = read(folder, null);

        assertThat(targets).extracting(target -> target.object().key()).containsExactly("DES/a", "DES/b");
        targets.forEach(this::assertSameEpochs);
        assertThat(targets.get(1).z()).isCloseTo(0.201202, within(1e-6));
        assertThat(targets.get(1).zErr()).isCloseTo(0.001007, within(1e-6));
        assertThat(targets.get(1).curve().zHel()).isEqualTo(0.199);
        assertThat(targets.get(1).curve().mwebv()).isEqualTo(0.01);
        assertThat(targets.get(1).others()).containsEntry("hostLogMass", "10.5").containsEntry("subsurvey", "DEEP");
        assertThat(warnings).isEmpty();

        assertThat(read(write("some.txt", "# Chosen\nb.DAT\n"), null)).containsExactly(targets.get(1));
        write("SAMPLE.LIST", "a.DAT\n");
        assertThat(read(folder, null)).containsExactly(targets.get(0));
        assertThatThrownBy(() -> read(write("bad.list", "a.DAT\nc.DAT\n"), null))
                .hasMessageContaining("'c.DAT', and there is no such file");
    }

    @Test
    void aTableOfObjectsChoosesAndOverrides(@TempDir Path elsewhere) throws Exception {
        write("a.DAT", snana("a"));
        write("b.DAT", snana("b"));

        ObjectLightCurve target = only(read(
                folder, Files.writeString(elsewhere.resolve("objects.csv"), "id,survey,z,pIa\nb,mine,0.25,0.9\n")));

        assertSameEpochs(target);
        assertThat(target.object().key()).isEqualTo("mine/b");
        assertThat(target.z()).isEqualTo(0.25);
        assertThat(target.curve().mwebv()).isEqualTo(0.01);
        assertThat(target.others()).containsEntry("pIa", "0.9").containsEntry("hostLogMass", "10.5");
    }

    @Test
    void twoLightCurvesAreNeverPooled() throws Exception {
        write("a.DAT", snana("a"));
        write("other.DAT", snana("a"));

        assertThatThrownBy(() -> read(folder, null))
                .hasMessageContaining("the id 'a' is also that of the light curve in");
        assertThatThrownBy(() -> read(write("joined.DAT", snana("a") + snana("b")), null))
                .hasMessageContaining("a second light curve starts here");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "@z 0.2\n@mwebv 0.01\n",
                "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: time, datatype: float64}\n# meta: !!omap\n# - {z: 0.2}\n# - {mwebv: 0.01}\n# schema: astropy-2.0\n",
                "# %ECSV 1.0\n# ---\n# meta: {mwebv: 0.01, z: 0.2}\n"
            })
    void sncosmosTablesTakeTheirFilesName(String header) throws Exception {
        ObjectLightCurve target = only(read(
                write(
                        "sn1.dat",
                        header + "time band flux fluxerr zp zpsys\n"
                                + rows(cell -> String.join(
                                        " ", cell[1], cell[2].replace("_", ""), cell[3], cell[4], cell[5], "ab"))),
                null));

        assertSameEpochs(target);
        assertThat(target.object().id()).isEqualTo("sn1");
        assertThat(target.z()).isEqualTo(0.2);
        assertThat(target.curve().mwebv()).isEqualTo(0.01);
    }

    @Test
    void aHeadersMagnitudeSystemAndUnreadColumnsAreNotPassedOver() throws Exception {
        Path objects = Awkward.file("lc-objects.csv");

        assertThatThrownBy(() -> read(write("vega.csv", "# MAGSYS: VEGA\n" + Awkward.text("lc.csv")), objects))
                .hasMessageContaining("abOffset");
        read(
                write(
                        "flag.csv",
                        Awkward.text("lc-separator-row.csv")
                                .replace("\n", ",30,8\n")
                                .replaceFirst(",30,8", ",zp,PHOTFLAG")),
                objects);
        assertThat(warnings).singleElement().asString().contains("'PHOTFLAG'");
    }

    @Test
    void columnsCanBeMappedAndBadRowsSkipped() throws Exception {
        Path table = write(
                "odd.csv",
                Awkward.text("lc.csv").replace("flux,fluxErr", "psf,sigma")
                        + "L1,60000,des_g,oops,1,27.5\nL1,60000,uvw1,1,1,27.5\n");
        Path objects = Awkward.file("lc-objects.csv");

        assertThatThrownBy(() -> read(table, objects)).hasMessageContaining("--column flux=NAME");
        columns.putAll(Map.of("flux", "psf", "fluxerr", "sigma"));
        assertThatThrownBy(() -> read(table, objects))
                .hasMessageContaining("psf is 'oops'")
                .hasMessageContaining("--skip-bad-rows");
        skipBadRows = true;
        ObjectLightCurve target = only(read(table, objects));
        columns.clear();
        assertSameEpochs(target);
        assertThat(warnings).singleElement().asString().contains("skipped 2 unusable rows", "'oops'", "'uvw1'");
    }

    @Test
    void foundationsFitsPairIsItsCsvForm() throws Exception {
        // The table has the epochs that the pair's .IGNORE file lists.
        conventions = new Conventions(List.of(), List.of(), null, BySurvey.none(), BySurvey.none());
        Path head = SharedData.lightCurves("DES-SN5YR_Foundation_HEAD.FITS.gz");
        Map<String, ObjectLightCurve> pair = read(head, null).stream()
                .collect(Collectors.toMap(target -> target.object().id(), target -> target));

        List<ObjectLightCurve> tables = read(
                SharedData.lightCurves("foundation-photometry.csv"), SharedData.lightCurves("foundation-objects.csv"));

        assertThat(tables).hasSize(117);
        tables.forEach(expected -> {
            ObjectLightCurve target = pair.get(expected.object().id());
            assertThat(target.z()).isCloseTo(expected.z(), within(2e-5));
            assertThat(target.zErr()).isCloseTo(expected.zErr(), within(2e-5));
            assertThat(target.curve().zHel()).isCloseTo(expected.curve().zHel(), within(1e-5));

            assertSameEpochs(target, expected);
        });
        // The table's dust is from SNANA's fits, and for a few objects is not what their headers say.
        assertThat(tables)
                .filteredOn(
                        table -> Math.abs(pair.get(table.object().id()).curve().mwebv()
                                        - table.curve().mwebv())
                                < 0.002)
                .hasSizeGreaterThan(110);
        assertThat(read(SharedData.lightCurves("DES-SN5YR_Foundation_PHOT.FITS.gz"), null))
                .hasSameSizeAs(pair.values());
        assertThatThrownBy(() -> read(Files.copy(head, folder.resolve("lone_HEAD.FITS.gz")), null))
                .hasMessageContaining("its PHOT file is not beside it");
    }

    @Test
    void lightCurvesBecomeObservationsWithTheUsualBandNames() throws Exception {
        bandpasses = null;
        ObjectLightCurve target = only(read(write("a.DAT", snana("a")), null));

        Observation sent = CurveObservations.of(List.of(target)).get(0);

        assertThat(List.of(sent.survey(), sent.id(), sent.subsurvey(), sent.z(), sent.mwebv(), sent.hostLogMass()))
                .containsExactly("DES", "a", "DEEP", target.z(), 0.01, 10.5);
        assertThat(sent.photometry())
                .hasSameSizeAs(target.curve().epochs())
                .first()
                .isEqualTo(new Observation.Flux(59989, "des_g", 410.57, 13.3, 27.5, false));
    }

    private String snana(String id) throws IOException {
        return SNANA_HEADER.formatted(id)
                + rows(cell -> String.join(" ", "OBS:", cell[1], cell[2].substring(4), "X3", cell[3], cell[4], "99 9"))
                + "END:\n";
    }

    private static String rows(Function<String[], String> line) throws IOException {
        return Awkward.text("lc.csv")
                .lines()
                .skip(1)
                .map(row -> line.apply(row.split(",", -1)) + "\n")
                .collect(Collectors.joining());
    }

    private void assertSameEpochs(ObjectLightCurve target) {
        try {
            assertSameEpochs(target, only(read(Awkward.file("lc.csv"), Awkward.file("lc-objects.csv"))));
        } catch (IOException | TableException e) {
            throw new AssertionError(e);
        }
    }

    /** To the three decimals of a printed magnitude. */
    private static void assertSameEpochs(ObjectLightCurve target, ObjectLightCurve clean) {
        assertThat(target.curve().epochs())
                .isNotEmpty()
                .zipSatisfy(clean.curve().epochs(), (epoch, expected) -> {
                    double scale = Math.pow(10, 0.4 * (expected.zp() - epoch.zp()));
                    assertThat(epoch.band()).isEqualTo(expected.band());
                    assertThat(epoch.mjd()).isCloseTo(expected.mjd(), within(0.005));
                    assertThat(scale * epoch.flux()).isCloseTo(expected.flux(), within(0.03 * expected.fluxErr()));
                    assertThat(scale * epoch.fluxErr()).isCloseTo(expected.fluxErr(), withinPercentage(2.5));
                });
    }

    private static ObjectLightCurve only(List<ObjectLightCurve> targets) {
        assertThat(targets).hasSize(1);
        return targets.get(0);
    }

    private List<ObjectLightCurve> read(Path path, Path objects) throws IOException, TableException {
        return new LightCurveReader(
                        new LightCurveReader.Settings(
                                columns,
                                bandpasses == null ? null : new Salt3Fitter(AnyModel.part("model"), bandpasses),
                                conventions,
                                skipBadRows),
                        (file, expected) -> UserFiles.readTable(file, expected, warnings::add))
                .read(List.of(path), objects, note -> {}, warnings::add);
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
