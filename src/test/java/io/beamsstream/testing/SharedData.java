package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Real survey data, which belongs to others. It is in the folder that {@code beams download} fills, and a test skips without it. */
public final class SharedData {
    public static final String DES_CASE = "des-flat-lcdm-quadratic";
    public static final List<String> DES_TABLE_OPTIONS =
            List.of("--column", "pIa=PROB_SNNV19", "--confirmed-surveys", "5,63,64,65,66,150");
    public static final List<String> DES_SALT_OPTIONS =
            List.copyOf(Cli.words(DES_TABLE_OPTIONS, "--distance salt --column subsurvey=IDSAMPLE"));
    public static final List<String> DES_MODEL_OPTIONS = List.of("--total-errors", "--cosmology", "flat-lcdm");

    private static final Path FOLDER = DataCache.standard().folder();

    private SharedData() {}

    public static Path table(String name) {
        return file("tables/" + name);
    }

    /** One of SNANA's five simulations, from 1: its table of SDSS, and that of Pan-STARRS. */
    public static List<Path> simulation(int number) {
        return Stream.of("SDSS", "PS1")
                .map(survey -> file("simulations/%s-SIM-%03d.FITRES.gz".formatted(survey, number)))
                .toList();
    }

    public static Path alerts(String path) {
        return file("alerts/" + path);
    }

    public static Path lightCurves(String name) {
        return file("lightcurves/" + name);
    }

    public static Path sky(String name) {
        return file("sky/" + name);
    }

    /**
     * Each transient of DES, with the host and the dust that an independent program gives it. Two hosts are corrected to those that
     * astropy finds from the same files: the program had unrounded radii, which decide a tie of 3.1381 and 3.1387 the other way, and
     * it left out the galaxy whose id is 0.
     */
    public static List<Csv.Row> desHosts() throws IOException {
        try (InputStream table = new GZIPInputStream(Files.newInputStream(sky("des-expected.csv.gz")))) {
            return Csv.parse(new String(table.readAllBytes(), UTF_8)
                    .replaceFirst("(?m)^(1253957,.*),198222,3.139$", "$1,1707,3.138")
                    .replaceFirst("(?m)^(1246878,.*),,$", "$1,0,0.218"));
        }
    }

    public static Path salt3(String part) {
        return file("salt3/" + part);
    }

    public static List<String> salt3Options() {
        return List.of(
                "--model",
                salt3("model").toString(),
                "--bandpasses",
                salt3("bandpasses").toString());
    }

    public static Path des() {
        return table("DES-Dovekie_Metadata.csv");
    }

    /** Posteriors from an independent implementation, by case. */
    public static JsonNode expected() {
        return json("expected.json");
    }

    /** The same for DES under the population likelihood. */
    public static JsonNode expectedPopulation() {
        return json("expected-population.json").path("des-population");
    }

    /** The likelihood and the subsurveys of that case, without its table's options and its cosmology. */
    public static String desPopulationModel() {
        String options = expectedPopulation().path("options").asText();
        return options.substring(options.indexOf("--likelihood"), options.indexOf(" --cosmology"));
    }

    /** Independent posteriors with systematics, covariances and other probes. */
    public static JsonNode expectedSystematics() {
        return json("expected-systematics.json");
    }

    /** The file and the options of one of those cases, as words, with their paths made whole. */
    public static List<String> arguments(JsonNode expected) {
        return Stream.of((expected.path("file").asText() + " "
                                + expected.path("options").asText())
                        .split(" ", -1))
                .map(word -> word.matches("(tables|external)/.*") ? file(word).toString() : word.replace("'", ""))
                .toList();
    }

    public static Path bao() {
        return file("external/desi_gaussian_bao_ALL_GCcomb_mean.txt");
    }

    private static JsonNode json(String file) {
        try {
            return Json.parse(Files.readString(file(file)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The folder, once it is known to hold these data sets. */
    public static Path with(DataSet... sets) {
        Stream.of(sets).flatMap(set -> set.files().stream()).forEach(pinned -> file(pinned.name()));
        return FOLDER;
    }

    static boolean has(String name) {
        return Files.exists(FOLDER.resolve(name));
    }

    private static Path file(String name) {
        Path file = FOLDER.resolve(name);
        String remedy = Stream.of(DataSet.values())
                .filter(set ->
                        set.files().stream().anyMatch(pinned -> pinned.name().startsWith(name)))
                .map(set -> "beams download " + set + " fetches")
                .findFirst()
                .orElse("is not published");
        Needs.require(Files.exists(file), file + ", which " + remedy);
        return file;
    }
}
