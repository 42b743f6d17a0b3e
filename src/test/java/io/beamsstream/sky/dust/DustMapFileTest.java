package io.beamsstream.sky.dust;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.Position;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DustMapFileTest {
    private static final int SIDE = 4;
    private static final int PIXELS = 12 * SIDE * SIDE;
    private static final int WIDTH = 256;

    private final Random random = new Random(1);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "ORDERING='RING';COORDSYS='C', false, false",
                "ORDERING='NESTED';COORDSYS='GALACTIC', true, true",
                "NESTED=F;FRAME='galactic', false, true",
                "NESTED=T;FRAME='icrs', true, false"
            })
    void anArrayAndATableGiveEachPositionItsPixel(String keys, boolean nested, boolean galactic) throws IOException {
        double[] values =
                IntStream.range(0, PIXELS).mapToDouble(pixel -> 1 + pixel).toArray();
        double[] pairs = DoubleStream.of(values)
                .flatMap(value -> DoubleStream.of(7, value))
                .toArray();

        for (Path file : List.of(array(keys, values), table(keys, "TAU353", "EBV", pairs))) {
            DustMap map = DustMapFile.read(file, 0.5);

            assertThat(map.name()).isEqualTo(file.getFileName() + " x 0.5");
            assertThat(positions())
                    .allSatisfy(position -> assertThat(map.at(position))
                            .isEqualTo(0.5
                                    * values[
                                            new Healpix(SIDE, nested)
                                                    .pixelOf(galactic ? position.galactic() : position)]));
        }
    }

    @Test
    void aPartialMapHasNoValueOutsideAndNeverZero() throws IOException {
        String keys = "ORDERING='RING';COORDSYS='C';NSIDE=4";
        double[] gaps = IntStream.range(0, PIXELS)
                .mapToDouble(pixel -> new double[] {0, -1.6375e30, Double.NaN}[pixel % 3])
                .toArray();
        gaps[0] = 0.25;

        for (Path file : List.of(array(keys, gaps), table(keys, "PIXEL", "SIGNAL", 0, 0.25))) {
            DustMap map = DustMapFile.read(file, Double.NaN);

            assertThat(map.at(new Position(45, 89))).isEqualTo(0.25);
            assertThat(positions())
                    .filteredOn(position -> position.dec() < 60)
                    .allSatisfy(position -> assertThat(map.at(position)).isNaN());
        }
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "COORDSYS='G', does not give its ordering",
                "ORDERING='RING', does not give its frame",
                "ORDERING='RING';COORDSYS='E', COORDSYS must be",
                "ORDERING='RING';NESTED=T;COORDSYS='G', disagree",
                "ORDERING='RING';COORDSYS='G';NSIDE=8, an NSIDE of 8 means 768"
            })
    void aMapThatDoesNotSayWhatItIsIsRefused(String keys, String cause) throws IOException {
        Path file = array(keys, new double[PIXELS]);

        assertThatThrownBy(() -> DustMapFile.read(file, 1))
                .hasMessageContaining(cause)
                .hasMessageContaining(file.toString());
    }

    @Test
    void soIsOneThatIsCutShortOrIsNoMap() throws IOException {
        Path file = array("ORDERING='RING';COORDSYS='G'", new double[PIXELS]);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 3000));
        assertThatThrownBy(() -> DustMapFile.read(file, 1)).hasMessageContaining("cut short");

        Files.writeString(file, "ra,dec,ebv\n");
        assertThatThrownBy(() -> DustMapFile.read(file, 1)).hasMessageContaining("not a FITS file");
    }

    @Test
    void sfdsPairIsFoundFromEitherFileOrItsFolderAndIsScaled() throws IOException {
        Path north = hemisphere("SFD_dust_256_ngp.fits", 1);
        assertThatThrownBy(() -> DustMapFile.read(north, 1))
                .hasMessageContaining("SFD_dust_256_sgp.fits: no such file");
        Path south = hemisphere("SFD_dust_256_sgp.fits", -1);

        for (Path given : List.of(north, south, folder)) {
            DustMap map = DustMapFile.read(given, Double.NaN);

            assertThat(map.name()).isEqualTo("SFD_dust_256_ngp.fits x 0.86");
            assertThat(positions())
                    .allSatisfy(position -> assertThat(map.at(position))
                            .isCloseTo(
                                    0.86
                                            * smooth(
                                                    Math.toRadians(
                                                            position.galactic().ra()),
                                                    Math.toRadians(
                                                            position.galactic().dec())),
                                    within(0.002)));
        }
    }

    /** It tells north from south, and east from west. */
    private static double smooth(double l, double b) {
        return 1 + 0.3 * Math.sin(b) + Math.cos(b) * (0.2 * Math.sin(l) + 0.1 * Math.cos(l));
    }

    /** By the inverse of equations C1 and C2 of Schlegel, Finkbeiner and Davis 1998. */
    private Path hemisphere(String name, int sign) throws IOException {
        double[] values = new double[WIDTH * WIDTH];
        for (int pixel = 0; pixel < values.length; pixel++) {
            int row = pixel / WIDTH;
            double x = (pixel % WIDTH - (WIDTH - 1) / 2.0) / (WIDTH / 2.0);
            double y = (row - (WIDTH - 1) / 2.0) / (WIDTH / 2.0);
            values[pixel] = smooth(Math.atan2(-sign * y, x), Math.asin(sign * (1 - x * x - y * y)));
        }
        return write(name, values, "SIMPLE=T;BITPIX=-32;NAXIS=2;NAXIS1=256;NAXIS2=256;LAM_SCAL=128;LAM_NSGP=" + sign);
    }

    private List<Position> positions() {
        return Stream.generate(
                        () -> new Position(random.nextDouble(360), Math.toDegrees(Math.asin(random.nextDouble(-1, 1)))))
                .limit(300)
                .toList();
    }

    private Path array(String keys, double... values) throws IOException {
        return write("array.fits", values, "SIMPLE=T;BITPIX=-32;NAXIS=1;NAXIS1=" + values.length + ";" + keys);
    }

    private Path table(String keys, String first, String second, double... values) throws IOException {
        return write(
                "table.fits",
                values,
                "SIMPLE=T;BITPIX=8;NAXIS=0;EXTEND=T",
                "XTENSION='BINTABLE';BITPIX=8;NAXIS=2;NAXIS1=8;NAXIS2=%d;PCOUNT=0;GCOUNT=1;TFIELDS=2;TTYPE1='%s';TFORM1='E';TTYPE2='%s';TFORM2='1E';%s"
                        .formatted(values.length / 2, first, second, keys));
    }

    private Path write(String name, double[] values, String... headers) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(2880 * (headers.length + 1 + 4 * values.length / 2880));
        for (String header : headers) {
            String cards = Stream.of(header.split(";", -1))
                    .map(card -> card.split("=", -1))
                    .map(card -> "%-8s= %-70s"
                            .formatted(card[0], card[1].startsWith("'") ? card[1] : "%20s".formatted(card[1])))
                    .collect(Collectors.joining());
            file.put("%-2880s".formatted(cards + "END").getBytes(US_ASCII));
        }
        DoubleStream.of(values).forEach(value -> file.putFloat((float) value));
        return Files.write(folder.resolve(name), file.array());
    }
}
