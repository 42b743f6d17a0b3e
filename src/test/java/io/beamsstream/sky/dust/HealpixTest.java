package io.beamsstream.sky.dust;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.sky.Position;
import io.beamsstream.testing.Csv;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pixels are healpy's, and the Galactic coordinates astropy's. */
class HealpixTest {
    private final List<Csv.Row> reference = Csv.read(Path.of("src/test/resources/healpix-pixels.csv"));

    @ParameterizedTest
    @CsvSource({"ring, 3", "ring, 16", "nested, 16", "ring, 2048", "nested, 2048"})
    void pixelsAgreeWithHealpy(String ordering, int side) {
        Healpix grid = new Healpix(side, ordering.equals("nested"));

        assertThat(reference)
                .hasSize(120)
                .allSatisfy(
                        row -> assertThat(grid.pixelOf(positionOf(row))).isEqualTo((int) row.number(ordering + side)));
    }

    @Test
    void galacticCoordinatesAgreeWithAstropy() {
        assertThat(reference)
                .allSatisfy(row -> assertThat(
                                positionOf(row).galactic().arcsecondsTo(new Position(row.number("l"), row.number("b"))))
                        .isLessThan(0.1));
    }

    private static Position positionOf(Csv.Row row) {
        return new Position(row.number("ra"), row.number("dec"));
    }
}
