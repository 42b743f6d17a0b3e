package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.cli.data.Downloader;
import io.beamsstream.cli.data.PinnedFile;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.output.Terminal;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "download",
        description = "Fetch public data sets, which other commands then take by name. With no name, list them.",
        defaultValueProvider = Configuration.class,
        footer =
                "%nFiles go to the folder that " + DataCache.VARIABLE + " names, or else to ~/.cache/beams-stream."
                        + " https_proxy and no_proxy are honoured.%n%nExample:%n  beams download des && beams fit des --cosmology flat-lcdm")
@Internal
public final class DownloadCommand implements Callable<Integer> {
    /** As text, because picocli would call a misspelt constant an unmatched argument, and not list the choices. */
    @Parameters(
            paramLabel = "NAME",
            arity = "0..*",
            completionCandidates = Names.class,
            description = "${COMPLETION-CANDIDATES}.")
    List<String> names = List.of();

    @Option(
            names = "--mirror",
            paramLabel = "URL",
            description =
                    "A server that has each file at REPOSITORY/COMMIT/PATH. Also BEAMS_MIRROR. Default: ${DEFAULT-VALUE}.")
    URI mirror = URI.create(Downloader.GITHUB);

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = Terminal.of(command);
        DataCache cache = DataCache.standard();
        List<DataSet> sets = names.stream().map(DownloadCommand::named).toList();
        if (sets.isEmpty()) {
            list(cache, terminal);
        }
        for (DataSet set : sets) {
            download(set, cache, terminal);
        }
        terminal.checkOutput();
        return 0;
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(DataSet.values()).map(DataSet::toString).iterator();
        }
    }

    private static DataSet named(String name) {
        return Stream.of(DataSet.values())
                .filter(set -> set.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        UserText.quote(name) + " is not one of " + Arrays.toString(DataSet.values())));
    }

    private void download(DataSet set, DataCache cache, Terminal terminal) throws IOException {
        Downloader downloader = new Downloader(mirror, cache, System.getenv());
        for (PinnedFile file : cache.lacking(set)) {
            downloader.fetch(file, terminal);
            terminal.note(
                    "Downloaded " + file.name() + (file.sha256() == null ? ", for which no checksum is known" : ""));
        }
        terminal.out().println(set + " is in " + cache.folder() + ". Please cite:");
        set.files().stream()
                .flatMap(file -> Stream.of(file.citation().split("; ", -1)))
                .distinct()
                .forEach(citation -> terminal.out().println("  " + citation));
    }

    private static void list(DataCache cache, Terminal terminal) throws IOException {
        for (DataSet set : DataSet.values()) {
            terminal.out()
                    .println("%s %-24s %s".formatted(cache.lacking(set).isEmpty() ? "*" : " ", set, set.description));
        }
        terminal.out().println("Those marked * are in " + cache.folder());
    }
}
