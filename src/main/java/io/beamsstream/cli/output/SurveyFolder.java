package io.beamsstream.cli.output;

import io.beamsstream.Internal;
import io.beamsstream.simulation.SimulatedDust;
import io.beamsstream.simulation.Subsurvey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** The files of a simulated survey of fluxes. They get their names only when all are whole. */
@Internal
public final class SurveyFolder {
    private static final String PHOTOMETRY = "photometry.csv";
    private static final String OBJECTS = "objects.csv";

    private static final String GALAXIES = "galaxies.csv";

    /** About the share of Ia in the standard survey. */
    public static final double BARE_DEFAULT_P = 0.85;

    private final boolean bare;
    private final Path folder;
    private final List<Subsurvey> subsurveys;

    private SurveyFolder(Path folder, List<Subsurvey> subsurveys, boolean bare) {
        this.bare = bare;
        this.subsurveys = subsurveys;
        this.folder = folder;
    }

    /** Makes the folder if need be, and refuses one that cannot take a survey before any is simulated. */
    public static SurveyFolder prepare(Path folder, List<Subsurvey> subsurveys, boolean bare, boolean overwrite) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new IllegalArgumentException("cannot write in " + folder + ": it is not a folder");
        }
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "cannot make the folder " + folder + ": part of its path is a file, or permission is denied", e);
        }
        if (!Files.isWritable(folder)) {
            throw new IllegalArgumentException("cannot write in " + folder + ": permission denied");
        }
        for (String name : names(subsurveys, bare)) {
            Path file = folder.resolve(name);
            if (Files.isDirectory(file)) {
                throw new IllegalArgumentException("cannot write " + file + ": it is a folder");
            }
            if (!overwrite && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new IllegalArgumentException(
                        "will not write " + file + ": it exists. Name another folder, or give --overwrite");
            }
        }
        return new SurveyFolder(folder, subsurveys, bare);
    }

    public void write(Stream<SurveyText> survey, int total, Terminal terminal) throws IOException {
        int count = 0;
        try (PendingFiles files = new PendingFiles();
                ProgressLine progress = terminal.startProgress("Simulating")) {
            files.append(folder.resolve(OBJECTS), bare ? SurveyText.BARE_OBJECTS_HEADER : SurveyText.OBJECTS_HEADER);
            if (bare) {
                files.append(folder.resolve(GALAXIES), SurveyText.GALAXIES_HEADER);
                files.open(folder.resolve(SimulatedDust.FILE)).write(new SimulatedDust().toFits());
            }
            files.append(folder.resolve(PHOTOMETRY), SurveyText.PHOTOMETRY_HEADER);
            for (Subsurvey subsurvey : subsurveys) {
                files.append(folder.resolve(profile(subsurvey)), SurveyText.profile(subsurvey.name()));
                files.append(folder.resolve(alerts(subsurvey)), "");
            }
            for (Iterator<SurveyText> objects = survey.iterator(); objects.hasNext(); ) {
                SurveyText text = objects.next();
                files.append(folder.resolve(OBJECTS), text.objectRow);
                files.append(folder.resolve(PHOTOMETRY), text.photometryRows);
                files.append(folder.resolve(alerts(text.subsurvey)), text.alert);
                if (bare) {
                    files.append(folder.resolve(GALAXIES), text.galaxyRows);
                }
                count += text.ofSupernova ? 1 : 0;
                progress.count(count, total, "objects");
            }
            files.finish();
        }
        terminal.note("Wrote " + count + " objects in " + folder);
    }

    /** The commands that fit this survey, as a shell would take them. */
    public String commands(List<String> modelArguments, String ofLikelihood) {
        String model = Shell.quote(modelArguments) + (bare ? " --dust-map " + path(SimulatedDust.FILE) : "");
        String fitOptions = ofLikelihood + (bare ? " --default-p " + BARE_DEFAULT_P : "");
        List<String> lines = new ArrayList<>(List.of(
                "# From the tables:",
                "beams lightcurves %s --objects %s %s --quality-cuts > %s"
                        .formatted(
                                path(PHOTOMETRY),
                                path(OBJECTS),
                                bare ? model + " --galaxies " + path(GALAXIES) : model,
                                path("fits.csv")),
                "beams fit " + path("fits.csv") + " " + fitOptions,
                "# From the alerts, with each line of alerts-NAME.jsonl sent as a message to the topic alerts-NAME:"));
        StringBuilder serve =
                new StringBuilder("beams serve --bootstrap-servers 127.0.0.1:9092 " + model + " " + fitOptions);
        for (Subsurvey subsurvey : subsurveys) {
            serve.append(" --source ")
                    .append(quote(subsurvey.plainName() + " --topics alerts-" + subsurvey.plainName() + " --profile "
                            + folder.resolve(profile(subsurvey))));
        }
        if (bare) {
            lines.add("beams load " + path(GALAXIES) + " --galaxies --bootstrap-servers 127.0.0.1:9092");
        }
        lines.add(serve.toString());
        return String.join("\n", lines) + "\n";
    }

    private String path(String name) {
        return quote(folder.resolve(name).toString());
    }

    private static String quote(String word) {
        return Shell.quote(List.of(word));
    }

    private static List<String> names(List<Subsurvey> subsurveys, boolean bare) {
        List<String> names = new ArrayList<>(List.of(PHOTOMETRY, OBJECTS));
        names.addAll(bare ? List.of(GALAXIES, SimulatedDust.FILE) : List.of());
        for (Subsurvey subsurvey : subsurveys) {
            names.addAll(List.of(alerts(subsurvey), profile(subsurvey)));
        }
        return names;
    }

    private static String alerts(Subsurvey subsurvey) {
        return "alerts-" + subsurvey.plainName() + ".jsonl";
    }

    private static String profile(Subsurvey subsurvey) {
        return "profile-" + subsurvey.plainName() + ".yaml";
    }
}
