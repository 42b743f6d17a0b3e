package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.HostFinder;
import io.beamsstream.sky.HostMatch;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.PositionUnits;
import io.beamsstream.sky.SkyFacts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that give the objects of a table their dust and their hosts. */
@Internal
public final class MatchOptions {
    @OptionGroup(Heading.SKY)
    @Option(
            names = "--galaxies",
            paramLabel = "TABLE",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Possible hosts: the columns id, ra and dec, and any of z, zErr, zKind, logMass, and radius or a, b and positionAngle. Repeatable.")
    List<Path> galaxies = new ArrayList<>();

    @Mixin
    GalaxyColumns columns = new GalaxyColumns();

    @Mixin
    SkyOptions sky = new SkyOptions();

    public boolean hasGalaxies() {
        return !galaxies.isEmpty();
    }

    public boolean hasDustMap() {
        return sky.dustMap != null;
    }

    /** Reads the map, and each catalogue once. Returns the cells to add to any of these objects. */
    public Function<SkyFacts, Map<String, String>> match(List<SkyFacts> objects, boolean skipBadRows, Terminal terminal)
            throws IOException, TableException {
        DustMap dust = sky.readDustMap();
        List<Position> positions = objects.stream()
                .flatMap(object -> Stream.ofNullable(object.position()))
                .toList();
        HostFinder finder = new HostFinder(sky.hostRule(), hasGalaxies() ? positions.stream() : Stream.of());
        if (hasGalaxies() || dust != null) {
            checkPositions(objects, positions, terminal);
        }
        long read = 0;
        for (Path file : galaxies) {
            read += columns.open(file, skipBadRows, terminal)
                    .read(
                            finder::wants,
                            message -> Optional.ofNullable(message.galaxy()).ifPresent(finder::offer),
                            terminal::warn);
        }
        if (hasGalaxies()) {
            List<HostMatch> hosts = positions.stream()
                    .flatMap(position -> Stream.ofNullable(finder.hostOf(position)))
                    .toList();
            terminal.note("%d of %d objects have a host among %d galaxies, and %d of those hosts have a redshift"
                    .formatted(
                            hosts.size(),
                            objects.size(),
                            read,
                            hosts.stream()
                                    .filter(host -> host.galaxy().redshift() != null)
                                    .count()));
        }
        if (dust != null) {
            noteDust(objects, dust, terminal);
        }
        return object -> object.additions(dust, object.position() == null ? null : finder.hostOf(object.position()));
    }

    private static void checkPositions(List<SkyFacts> objects, List<Position> positions, Terminal terminal) {
        if (positions.isEmpty() && !objects.isEmpty()) {
            throw new IllegalArgumentException(
                    "no object has a position, which --galaxies and --dust-map need. Give ra and dec, in degrees");
        }
        if (positions.size() < objects.size()) {
            terminal.warn(
                    (objects.size() - positions.size()) + " objects have no position, and so get no host and no dust");
        }
        PositionUnits units = new PositionUnits();
        positions.forEach(units::add);
        units.warn("the objects", terminal::warn);
    }

    private static void noteDust(List<SkyFacts> objects, DustMap dust, Terminal terminal) {
        Map<Boolean, Long> outside = objects.stream()
                .filter(object -> Double.isNaN(object.mwebv()))
                .flatMap(object -> Stream.ofNullable(object.position()))
                .collect(Collectors.partitioningBy(position -> Double.isNaN(dust.at(position)), Collectors.counting()));
        terminal.note(outside.get(false) + " objects take their dust from " + UserText.printable(dust.name()));
        if (outside.getOrDefault(true, 0L) > 0) {
            terminal.warn(outside.get(true) + " objects lie where the dust map has no value, and so lack mwebv");
        }
    }
}
