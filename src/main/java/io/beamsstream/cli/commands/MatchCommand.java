package io.beamsstream.cli.commands;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.Provenance;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.MatchOptions;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.lightcurve.files.SkyColumns;
import io.beamsstream.sky.SkyFacts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "match",
        description =
                "Give objects their Milky Way dust and their hosts by position, and print the table again as CSV.",
        defaultValueProvider = Configuration.class,
        footer = "%nAn object keeps its own dust and host mass, and a redshift that is no worse than its host's.%n"
                + Configuration.HELP)
@Internal
public final class MatchCommand implements Callable<Integer> {
    @Parameters(paramLabel = "OBJECTS", description = "A table with the columns ra and dec. " + TableArguments.FORMATS)
    Path file = Path.of("");

    @Mixin
    MatchOptions matching;

    @Option(names = "--skip-bad-rows", description = "Leave out unusable galaxies, where the default is to stop.")
    boolean skipBadRows;

    @Mixin
    Configuration.FileOption configuration;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        Terminal terminal = Terminal.of(command);
        if (!matching.hasGalaxies() && !matching.hasDustMap()) {
            throw new IllegalArgumentException("there is nothing to match with: give --galaxies, --dust-map or both");
        }
        PlainTable table = UserFiles.readTable(file, List.of("mwebv"), terminal::warn);
        SkyColumns columns = new SkyColumns(table.columns());
        table.require("ra");
        table.require("dec");
        List<SkyFacts> objects = new ArrayList<>();
        table.forEach(row -> {
            try {
                objects.add(columns.read(row::text));
            } catch (IllegalArgumentException impossible) {
                throw row.fault(String.valueOf(impossible.getMessage()));
            }
        });
        Function<SkyFacts, Map<String, String>> additions = matching.match(objects, skipBadRows, terminal);

        Set<String> added =
                new LinkedHashSet<>(matching.hasDustMap() ? List.of("mwebv", Provenance.DUST_MAP) : List.of());
        added.addAll(matching.hasGalaxies() ? SkyFacts.OF_HOST : List.of());
        objects.forEach(object -> added.addAll(additions.apply(object).keySet()));
        added.removeIf(name -> columns.find(name) >= 0);

        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(terminal.out());
        csv.writeRecord(Stream.concat(table.columns().stream(), added.stream())
                .map(UserText::asCell)
                .toList());
        Iterator<SkyFacts> remaining = objects.iterator();
        table.forEach(row -> {
            Map<String, String> own = additions.apply(remaining.next());
            csv.writeRecord(Stream.concat(
                            columns.completed(row::text, own, matching.hasGalaxies()).stream(),
                            added.stream().map(name -> own.getOrDefault(name, "")))
                    .map(UserText::asCell)
                    .toList());
        });
        csv.flush();
        terminal.checkOutput();
        return 0;
    }
}
