package io.beamsstream.cosmology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.testing.Csv;
import io.beamsstream.testing.SharedData;
import org.junit.jupiter.api.Test;

class CmbFrameTest {
    @Test
    void itGivesTheRedshiftsThatDesPublished() {
        assertThat(Csv.read(SharedData.des()))
                .filteredOn(row ->
                        row.number("HOST_RA") >= 0 && row.text("IDSURVEY").equals("10"))
                .hasSizeGreaterThan(1500)
                .allSatisfy(row -> {
                    double ra = row.number("HOST_RA");
                    double dec = row.number("HOST_DEC");
                    double z = CmbFrame.fromHeliocentric(row.number("zHEL"), ra, dec);
                    // Both are rounded to 1e-5, and theirs takes the dipole of 371 km/s.
                    assertThat(z).isCloseTo(row.number("zCMB"), within(2e-5));
                    assertThat(CmbFrame.toHeliocentric(z, ra, dec)).isCloseTo(row.number("zHEL"), within(1e-12));
                });
    }
}
