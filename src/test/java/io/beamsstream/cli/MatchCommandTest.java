package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.simulation.SimulatedDust;
import io.beamsstream.sky.Position;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.SharedData;
import io.beamsstream.testing.SimulatedAlerts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchCommandTest {
    private static final String GALAXIES = """
            id,ra,dec,a,b,positionAngle,z,zErr,logMass
            edge-on,150,2.002,4,0.5,0,0.2,0.001,10.5
            round,150.001,2,1.5,1.5,0,0.4,0.001,9
            blank,200,-30,2,2,0,,,9.5
            beside,200,-30.001,2,2,0,0.7,0.001,9
            """;

    @TempDir
    Path folder;

    @Test
    void everyTransientOfDesGetsTheExpectedHostAndDust() throws IOException {
        List<Csv.Row> expected = SharedData.desHosts();
        Path objects = Files.write(
                folder.resolve("objects.csv"),
                Stream.concat(
                                Stream.of("id,ra,dec"),
                                expected.stream()
                                        .map(row -> row.text("id") + "," + row.text("ra") + "," + row.text("dec")))
                        .toList());

        List<Csv.Row> matched = Csv.parse(Cli.run(
                        "match",
                        objects,
                        "--galaxies",
                        SharedData.sky("des-galaxies.csv.gz"),
                        "--dust-map",
                        SharedData.sky("planck_ebv_nside256_ring.fits.gz"))
                .requireSuccess()
                .out());

        assertThat(matched).hasSize(19_706);
        for (int i = 0; i < matched.size(); i++) {
            Csv.Row row = matched.get(i);
            assertThat(row.text("hostId"))
                    .as(row.text("id"))
                    .isEqualTo(expected.get(i).text("hostId"));
            assertThat(row.number("mwebv")).isCloseTo(expected.get(i).number("mapPixel"), within(6e-6));
            if (!row.text("hostId").isEmpty()) {
                // The catalogue's radii are rounded to 0.001″, and are as small as 0.09″. Astropy differs by 0.009 too.
                assertThat(row.number("hostDistance")).isCloseTo(expected.get(i).number("hostDistance"), within(0.01));
            }
        }
    }

    @Test
    void theHostIsNearestInItsOwnRadiiAndLendsNoNeighboursRedshift() throws IOException {
        List<Csv.Row> rows = Csv.parse(match("id,ra,dec\nalong,150,2\nwaits,200,-30.0001\nalone,10,10\n", GALAXIES)
                .requireSuccess()
                .out());

        assertThat(rows)
                .map(row -> row.text("hostId") + " " + row.text("zHel"))
                .containsExactly("edge-on 0.2", "blank ", " ");
        assertThat(rows.get(0).number("hostDistance")).isEqualTo(1.8);
        assertThat(rows.get(0).number("nextHostDistance")).isCloseTo(2.4, within(0.01));
        assertThat(rows.get(0).number("z")).isEqualTo(CmbFrame.fromHeliocentric(0.2, 150, 2));
        assertThat(rows.get(1).number("hostLogMass")).isEqualTo(9.5);
        assertThat(Csv.parse(match("id,ra,dec\nalong,150,2\n", GALAXIES, "--max-host-separation 5")
                                .out())
                        .get(0)
                        .text("hostId"))
                .isEqualTo("round");
    }

    @Test
    void anObjectKeepsABetterRedshiftAndItsOwnDust() throws IOException {
        Path dust = Files.write(folder.resolve("dust.fits"), new SimulatedDust().toFits());

        List<Csv.Row> rows = Csv.parse(match("""
                id,ra,dec,z,zErr,zKind,mwebv
                better,150,2,0.3,0.0001,,0.5
                worse,10:00:00,+02:00:00,0.3,0.05,photometric,
                """, GALAXIES, "--dust-scale 2 --dust-map", dust)
                .requireSuccess()
                .out());

        assertThat(rows).map(row -> row.text("zErr")).containsExactly("0.0001", "0.001");
        assertThat(rows)
                .map(row -> row.number("mwebv"))
                .containsExactly(0.5, 2 * new SimulatedDust().at(new Position(150, 2)));
        assertThat(rows).map(row -> row.text("dustMap")).containsExactly("", "dust.fits x 2.0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"bad,150,91|no position", "bad,400,0|no position", "bad,east,0|no angle", "bad,,|has no position"})
    void aGalaxyWithImpossibleCoordinatesIsRefusedWithItsLine(String row, String cause) throws IOException {
        String galaxies = "id,ra,dec\ngood,150,2\n" + row + "\n";

        match("id,ra,dec\na,150,2\n", galaxies).requireRefusal(cause, "line 3", "--skip-bad-rows");
        assertThat(match("id,ra,dec\na,150,2\n", galaxies, "--skip-bad-rows")
                        .requireSuccess()
                        .err())
                .contains("skipped 1");
    }

    @Test
    void positionsInRadiansOrHoursGetAWarning() throws IOException {
        Cli run = match("id,ra,dec\na,0.5,-0.4\nb,3.1,0.2\nc,6,1.1\n", "id,ra,dec\na,2,-40\nb,12,5\nc,23,60\n")
                .requireSuccess();

        assertThat(run.err())
                .contains(
                        "the objects: the positions look like radians",
                        "galaxies.csv: the right ascensions look like hours");
    }

    @Test
    void aCatalogueMayNameItsColumnsAndItsKindOfRedshift() throws IOException {
        String galaxies = "ls_id,RA,DEC,Z_PHOT_MEDIAN,Z_PHOT_STD,ZWARN\n9906622022223873,150,2,0.4,0.03,4\n";
        String columns = "--galaxy-column z=Z_PHOT_MEDIAN --galaxy-column zErr=Z_PHOT_STD";

        assertThat(match("ra,dec\n150,2\n", galaxies, columns).err()).contains("count as spectroscopic", "ZWARN");
        assertThat(Csv.parse(match("ra,dec\n150,2\n", galaxies, columns, "--galaxy-column zKind=photometric")
                                .out())
                        .get(0)
                        .cells())
                .containsEntry("hostId", "9906622022223873")
                .containsEntry("zKind", "photometric");
    }

    @Test
    void fitBringsHeliocentricRedshiftsToTheCmbFrame() throws IOException {
        List<String> heliocentric = new ArrayList<>(List.of("id,zHel,ra,dec,mu,muErr,pIa"));
        List<String> both = new ArrayList<>(List.of("id,zHel,ra,dec,mu,muErr,pIa,z"));
        for (Detection each : Detections.simulate("--count 200")) {
            Measurement seen = each.measurement();
            String row = "%s,%s,168,-7,%s,%s,%s"
                    .formatted(each.object().id(), seen.z(), seen.mu(), seen.muErr(), seen.pIa());
            heliocentric.add(row);
            both.add(row + "," + CmbFrame.fromHeliocentric(seen.z(), 168, -7));
        }

        assertThat(fit(heliocentric).path("parameters")).isEqualTo(fit(both).path("parameters"));
    }

    @Test
    void bareLightCurvesFindTheirHostsAndDustAndVariablesAreLeftOut() throws IOException {
        SimulatedAlerts survey = SimulatedAlerts.make(folder, 400, "--bare-alerts");

        List<Csv.Row> fits = Csv.read(survey.fitFromFiles(
                "--galaxies " + folder.resolve("galaxies.csv"), "--dust-map " + folder.resolve("dust.fits")));

        assertThat(survey.alerts())
                .allSatisfy(alert -> assertThat(alert.toString()).doesNotContain("\"z\"", "pIa", "mwebv"));
        assertThat(fits)
                .hasSizeGreaterThan(150)
                .noneMatch(fit -> fit.text("CID").endsWith("v"));
        assertThat(fits.stream().filter(fit -> !fit.text("hostId").equals(fit.text("CID") + "-host")))
                .hasSizeLessThan(fits.size() / 50);
        assertThat(fits).allSatisfy(fit -> assertThat(fit.number("zHD")).isNotEqualTo(fit.number("zHEL")));
        assertThat(Cli.run("fit --json --particles 256 --default-p 0.85", folder.resolve("fits.csv"))
                        .estimate()
                        .at("/dustMaps/dust.fits")
                        .asInt())
                .isGreaterThan(100);
    }

    private JsonNode fit(List<String> rows) throws IOException {
        return Cli.run(
                        "fit --json --particles 256 --cosmology flat-lcdm",
                        Files.write(folder.resolve("table.csv"), rows))
                .estimate();
    }

    private Cli match(String objects, String galaxies, Object... options) throws IOException {
        return Cli.run(
                "match",
                Files.writeString(folder.resolve("objects.csv"), objects),
                "--galaxies",
                Files.writeString(folder.resolve("galaxies.csv"), galaxies),
                Cli.words(options));
    }
}
