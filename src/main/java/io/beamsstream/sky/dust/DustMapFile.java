package io.beamsstream.sky.dust;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.UserText;
import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.Position;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a dust map: one HEALPix file, or SFD's pair, which either of its files or their folder names. */
@Internal
public final class DustMapFile {
    /** Schlafly and Finkbeiner 2011 found SFD's reddening too high by this factor, and supernova analyses follow them. */
    private static final double SFD_SCALE = 0.86;

    private static final Pattern POLE = Pattern.compile("(?i)([ns])(gp)(?!.*[ns]gp)");

    private record Scaled(@Override String name, double scale, ToDoubleFunction<Position> values) implements DustMap {
        @Override
        public double at(Position position) {
            // No more digits than the map has.
            double value = scale * values.applyAsDouble(position);
            return Double.isNaN(value) ? value : Double.parseDouble(Float.toString((float) value));
        }
    }

    private interface Reading<T> {
        T of(FitsData file) throws IOException;
    }

    private DustMapFile() {}

    /** A scale of NaN stands for the usual one of that kind of map. */
    public static DustMap read(Path path, double scale) {
        Path file = Files.isDirectory(path) ? northIn(path) : path;
        if (read(file, PolarMap::hemisphereOf, false) == 0) {
            return scaled(file, Double.isNaN(scale) ? 1 : scale, read(file, HealpixMap::new, true)::at);
        }
        Path partner = partnerOf(file);
        PolarMap one = read(file, PolarMap::new, true);
        PolarMap other = read(partner, PolarMap::new, true);
        if (one.hemisphere == other.hemisphere) {
            throw new IllegalArgumentException(file + " and " + partner + " are maps of the same hemisphere");
        }
        return scaled(one.hemisphere > 0 ? file : partner, Double.isNaN(scale) ? SFD_SCALE : scale, position -> {
            Position galactic = position.galactic();
            return (galactic.dec() * one.hemisphere >= 0 ? one : other).at(galactic);
        });
    }

    private static DustMap scaled(Path file, double scale, ToDoubleFunction<Position> values) {
        String factor = scale == 1 ? "" : " x " + (float) scale;
        String name = String.valueOf(file.getFileName());
        int room = Extras.MAX_LENGTH - factor.length();
        return new Scaled(name.substring(0, Math.min(name.length(), room)) + factor, scale, values);
    }

    private static <T> T read(Path file, Reading<T> reading, boolean whole) {
        if (!Files.isReadable(file)) {
            throw new IllegalArgumentException(file + (Files.exists(file) ? ": permission denied" : ": no such file"));
        }
        try (InputStream input = Files.newInputStream(file)) {
            FitsData data = new FitsData(input);
            T result = reading.of(data);
            if (whole) {
                data.finish();
            }
            return result;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the dust map " + file + " cannot be used: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "the dust map " + file + " is damaged or cut short"
                            + (e.getMessage() == null ? "" : ": " + UserText.printable(e.getMessage())),
                    e);
        }
    }

    private static Path partnerOf(Path file) {
        Matcher pole = POLE.matcher(String.valueOf(file.getFileName()));
        if (!pole.find()) {
            throw new IllegalArgumentException(
                    file + " is one of a pair of dust maps, whose names must differ only in ngp and sgp");
        }
        return file.resolveSibling(pole.replaceFirst("snSN".charAt("nsNS".indexOf(pole.group(1))) + "$2"));
    }

    /** SFD's folder also has pairs of masks and temperatures. */
    private static Path northIn(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            List<Path> northern = files.filter(
                            file -> String.valueOf(file.getFileName()).matches("(?i).*ngp.*\\.fits(\\.gz)?"))
                    .filter(file -> !String.valueOf(file.getFileName()).matches("(?i).*_(mask|temp|i60|i100|xmap).*"))
                    .toList();
            if (northern.size() != 1) {
                throw new IllegalArgumentException(
                        "the folder " + folder + " does not hold just one pair of SFD's dust maps. Name a file");
            }
            return northern.get(0);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read the folder " + folder, e);
        }
    }
}
