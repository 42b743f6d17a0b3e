package io.beamsstream.cli.output;

import io.beamsstream.Internal;
import io.beamsstream.simulation.SimulatedObject;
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

    private final Path folder;
    private final List<Subsurvey> subsurveys;

    private SurveyFolder(Path folder, List<Subsurvey> subsurveys) {
        this.subsurveys = subsurveys;
        this.folder = folder;
    }

    /** Makes the folder if need be, and refuses one that cannot take a survey before any is simulated. */
    public static SurveyFolder prepare(Path folder, List<Subsurvey> subsurveys, boolean overwrite) {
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
        for (String name : names(subsurveys)) {
            Path file = folder.resolve(name);
            if (Files.isDirectory(file)) {
                throw new IllegalArgumentException("cannot write " + file + ": it is a folder");
            }
            if (!overwrite && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new IllegalArgumentException(
                        "will not write " + file + ": it exists. Name another folder, or give --overwrite");
            }
        }
        return new SurveyFolder(folder, subsurveys);
    }

    public void write(Stream<SimulatedObject> survey, int total, Terminal terminal) throws IOException {
        int count = 0;
        try (PendingFiles files = new PendingFiles(folder);
                ProgressLine progress = terminal.startProgress("Simulating")) {
            files.append(OBJECTS, SurveyText.OBJECTS_HEADER);
            files.append(PHOTOMETRY, SurveyText.PHOTOMETRY_HEADER);
            for (Subsurvey subsurvey : subsurveys) {
                files.append(profile(subsurvey), SurveyText.profile(subsurvey.name()));
                files.append(alerts(subsurvey), "");
            }
            for (Iterator<SimulatedObject> objects = survey.iterator(); objects.hasNext(); ) {
                SimulatedObject object = objects.next();
                SurveyText text = new SurveyText(object);
                files.append(OBJECTS, text.objectRow);
                files.append(PHOTOMETRY, text.photometryRows);
                files.append(alerts(object.subsurvey()), text.alert);
                progress.count(++count, total, "objects");
            }
            files.finish();
        }
        terminal.note("Wrote " + count + " objects in " + folder);
    }

    /** The commands that fit this survey, as a shell would take them. */
    public String commands(List<String> modelArguments, String fitOptions) {
        String model = Shell.quote(modelArguments);
        List<String> lines = new ArrayList<>(List.of(
                "# From the tables:",
                "beams lightcurves %s --objects %s %s --quality-cuts > %s"
                        .formatted(path(PHOTOMETRY), path(OBJECTS), model, path("fits.csv")),
                "beams fit " + path("fits.csv") + " " + fitOptions,
                "# From the alerts, with each line of alerts-NAME.jsonl sent as a message to the topic alerts-NAME:"));
        StringBuilder serve =
                new StringBuilder("beams serve --bootstrap-servers 127.0.0.1:9092 " + model + " " + fitOptions);
        for (Subsurvey subsurvey : subsurveys) {
            serve.append(" --source ")
                    .append(quote(subsurvey.plainName() + " --topics alerts-" + subsurvey.plainName() + " --profile "
                            + folder.resolve(profile(subsurvey))));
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

    private static List<String> names(List<Subsurvey> subsurveys) {
        List<String> names = new ArrayList<>(List.of(PHOTOMETRY, OBJECTS));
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
