package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.table.TellingNames;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.survey.galaxy.GalaxyTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** How to read a catalogue of galaxies. */
@Internal
@OptionGroup(Heading.SKY)
public final class GalaxyColumns {
    @Option(
            names = "--galaxy-column",
            paramLabel = "FIELD=NAME",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Read a field of the galaxies from this column, as in z=Z_PHOT_MEDIAN. zKind=photometric says so of every row. Repeatable.")
    Map<String, String> mapped = new LinkedHashMap<>();

    public GalaxyTable open(Path file, boolean skipBadRows, Terminal terminal) throws IOException, TableException {
        PlainTable table = UserFiles.readTable(file, GalaxyTable.expectedColumns(mapped), terminal::warn);
        TellingNames.warnOfUnused(table.columns(), "Take out flagged galaxies yourself", terminal::warn);
        return new GalaxyTable(UserFiles.nameOf(file), table, mapped, skipBadRows);
    }
}
