package io.beamsstream.lightcurve.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimlibFileTest {
    private static final String PLACE = "BEGIN LIBGEN\nLIBID: 1\nRA: 1 DECL: 2 NOBS: 1 MWEBV: 0.03 PIXSIZE: 0.5\n";

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    /** Each gives an area of 16π pixels, a sky of 20 electrons a pixel, and half a nJy for each electron. */
    @ParameterizedTest
    @CsvSource({
        "'', 10 2 0 0",
        "'', 10 2 2 0.3",
        "PSF_UNIT: ARCSEC_FWHM, 10 2.35482 0 0",
        "PSF_UNIT: NEA_PIXEL, 10 50.2655",
        "PSF_UNIT: NEA_ARCSECSQ, 10 12.5664",
        "SKYSIG_UNIT: ADU_PER_SQARCSEC, 20 2 0 0"
    })
    void everyUnitGivesTheSameNoise(String unit, String skyAndPsf) throws IOException, TableException {
        Visit visit = visitOf(unit, skyAndPsf);
        double sky = 16 * Math.PI * (20 * 20 + 3 * 3) / 4;

        assertThat(visit.band()).isEqualTo("lsst_y");
        assertThat(visit.errorAt(0)).isCloseTo(Math.sqrt(sky), withinPercentage(0.01));
        assertThat(visit.errorAt(1e4)).isCloseTo(Math.sqrt(sky + 1e4 / 2 + 92.53 * 92.53), withinPercentage(0.01));
    }

    @Test
    void twoGaussiansHaveTheAreaThatIntegrationGives() throws IOException, TableException {
        double sum = 0;
        double squares = 0;
        for (double r = 0.005; r < 40; r += 0.01) {
            double height = Math.exp(-r * r / 8) + 0.2 * Math.exp(-r * r / 32);
            sum += 2 * Math.PI * r * 0.01 * height;
            squares += 2 * Math.PI * r * 0.01 * height * height;
        }

        assertThat(visitOf("", "10 2 4 0.2").skyVariance())
                .isCloseTo(
                        visitOf("PSF_UNIT: NEA_PIXEL", "10 " + sum * sum / squares)
                                .skyVariance(),
                        withinPercentage(0.01));
    }

    @Test
    void eachLibidHasItsOwnKeysAndProseIsPassedOver() throws IOException, TableException {
        List<VisitLog> logs = read("""
                DOCUMENTATION:
                  LIBID: are described here
                  S: is an image
                DOCUMENTATION_END:
                SURVEY: DES  FILTERS: gr
                COMMENT: not SURVEY: other
                BEGIN LIBGEN
                LIBID: 7  # SURVEY: other
                MWEBV: 0.04 REDSHIFT: 0.2 PEAKMJD: 56001 SUBSURVEY: X3 TEMPLATE_SKYSIG: 1 1
                S: 56005 1*3 r 1 1 10 2 0 0 31 0.01 99
                S: 56000 2 g 1 1 10 2 0 0 31 0.01 99
                END_LIBID: 7
                LIBID: 8
                MWEBV: 0.0
                S: 56100 3 g 1 1 10 2 0 0 31 0.01
                END_LIBID: 8
                END_OF_SIMLIB:
                """, false);

        assertThat(logs).extracting(VisitLog::subsurvey).containsExactly("X3", "DES");
        assertThat(logs.get(0).visits()).extracting(Visit::band).containsExactly("des_g", "des_r");
        assertThat(List.of(logs.get(0).z(), logs.get(0).peakMjd(), logs.get(0).mwebv()))
                .containsExactly(0.2, 56001.0, 0.04);
        assertThat(List.of(logs.get(1).z(), logs.get(1).peakMjd(), logs.get(1).mwebv()))
                .containsOnly(Double.NaN);
        assertThat(warnings).singleElement().asString().contains("TEMPLATE_SKYSIG");
    }

    @ParameterizedTest
    @CsvSource({
        "S: 1 1 g 1 1 10 2 0 0 31, must follow a LIBID",
        "S: 1 1 g 1 1 ten 2 0 0 31 0, 'ten'",
        "S: 1 1 g 0 1 10 2 0 0 31 0, must be positive",
        "S: 1 1 g 1 1 10 0 0 0 31 0, must be positive"
    })
    void aBadRowIsRefusedWithItsLineOrSkipped(String row, String reason) throws IOException, TableException {
        String text = "SURVEY: DES\n" + PLACE + row + "\nS: 1 1 g 1 1 10 2 0 0 31 0\n";

        assertThatExceptionOfType(TableException.class)
                .isThrownBy(() -> read(text, false))
                .withMessageContainingAll("line 5", reason);
        assertThat(read(text, true).get(0).visits()).hasSize(1);
        assertThat(warnings).singleElement().asString().contains("skipped 1");
    }

    private Visit visitOf(String unit, String skyAndPsf) throws IOException, TableException {
        return read("SURVEY: LSST\n" + unit + "\n" + PLACE + "S: 60000 1 Y 2 3 " + skyAndPsf + " 31.4 0.01 99\n", false)
                .get(0)
                .visits()
                .get(0);
    }

    private List<VisitLog> read(String text, boolean skipBadRows) throws IOException, TableException {
        Path file = Files.writeString(folder.resolve("library"), text);
        assertThat(SimlibFile.isSimlib(file)).isTrue();
        return SimlibFile.read(
                file,
                new LightCurveReader.Settings(Map.of(), null, Conventions.USUAL, skipBadRows),
                note -> {},
                warnings::add);
    }
}
