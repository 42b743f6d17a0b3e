package io.beamsstream.cli.output;

import static io.beamsstream.cli.output.Cells.decimal;

import com.fasterxml.jackson.databind.node.TextNode;
import io.beamsstream.Internal;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.simulation.Sighting;
import io.beamsstream.simulation.SimulatedObject;
import io.beamsstream.simulation.Subsurvey;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.survey.Observation;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One simulated object as rows of two tables and as an alert, with the same digits in both so that their fits agree. */
@Internal
public final class SurveyText {
    /** A column of the objects table. */
    private record Field(String name, boolean isText, Function<SimulatedObject, String> cell) {}

    private static final List<Field> KNOWN = List.of(
            new Field("id", true, SimulatedObject::id),
            new Field("survey", true, object -> object.subsurvey().name()),
            new Field("subsurvey", true, object -> object.subsurvey().name()),
            new Field("z", false, object -> decimal(object.z(), 6)),
            new Field("zErr", false, object -> decimal(object.zErr(), 6)),
            new Field("zHel", false, object -> decimal(object.curve().zHel(), 6)),
            new Field("mwebv", false, object -> decimal(object.curve().mwebv(), 5)),
            new Field("hostLogMass", false, object -> decimal(object.hostLogMass(), 3)),
            new Field("pIa", false, object -> decimal(object.pIa(), 7)),
            new Field("confirmed", true, object -> object.confirmed().toString()));

    private static final List<Field> TRUTH = List.of(
            new Field("trueIa", false, object -> object.trueIa() ? "1" : "0"),
            new Field("trueZ", false, object -> decimal(object.trueZ(), 6)),
            new Field("truePeakMjd", false, object -> decimal(object.truePeakMjd(), 3)),
            new Field("trueMb", false, object -> decimal(object.trueSalt().mB(), 5)),
            new Field("trueX1", false, object -> decimal(object.trueSalt().x1(), 5)),
            new Field("trueC", false, object -> decimal(object.trueSalt().c(), 5)));

    /** They come last, so that the other columns keep their places. An alert tells a redshift's kind by its name. */
    private static final List<Field> LAST = List.of(
            new Field(
                    "zKind",
                    true,
                    object -> object.photometric() ? Observation.PHOTOMETRIC : Observation.SPECTROSCOPIC),
            new Field("trueMu", false, object -> decimal(object.trueMu(), 5)));

    /** All that a bare alert says besides its fluxes. */
    private static final List<Field> BARE = Stream.concat(
                    KNOWN.stream().limit(3),
                    Stream.of(
                            new Field(
                                    "ra",
                                    false,
                                    object -> decimal(object.position().ra(), 7)),
                            new Field(
                                    "dec",
                                    false,
                                    object -> decimal(object.position().dec(), 7))))
            .toList();

    private static final List<Field> COLUMNS =
            Stream.of(KNOWN, TRUTH, LAST).flatMap(List::stream).toList();

    private static final List<Field> BARE_COLUMNS =
            Stream.of(BARE, TRUTH, LAST.subList(1, 2)).flatMap(List::stream).toList();

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",\r\n]");

    static final String OBJECTS_HEADER = line(COLUMNS, Field::name) + "\n";
    static final String BARE_OBJECTS_HEADER = line(BARE_COLUMNS, Field::name) + ",trueSupernova,trueHostId\n";
    static final String GALAXIES_HEADER = "id,ra,dec,a,b,positionAngle,z,zErr,zKind,logMass\n";
    static final String PHOTOMETRY_HEADER = "id,mjd,band,flux,fluxErr,zp\n";

    final Subsurvey subsurvey;
    final boolean ofSupernova;
    final String galaxyRows;
    final String objectRow;
    final String photometryRows;

    /** One line of JSON, with the whole light curve as a survey's last alert of an object has it. */
    public final String alert;

    public SurveyText(SimulatedObject object) {
        this(object, KNOWN, line(COLUMNS, field -> asCsv(field.cell.apply(object))), true, List.of());
    }

    /** As a bare alert. */
    public SurveyText(Sighting sighting) {
        this(
                sighting.object(),
                BARE,
                line(BARE_COLUMNS, field -> asCsv(field.cell.apply(sighting.object())))
                        + (sighting.supernova() ? ",1," : ",0,")
                        + sighting.hostId(),
                sighting.supernova(),
                sighting.galaxies());
    }

    private SurveyText(
            SimulatedObject object, List<Field> stated, String row, boolean ofSupernova, List<Galaxy> galaxies) {
        this.ofSupernova = ofSupernova;
        subsurvey = object.subsurvey();
        objectRow = row + "\n";
        galaxyRows = galaxies.stream().map(SurveyText::rowOf).collect(Collectors.joining());
        StringBuilder rows = new StringBuilder();
        StringJoiner points = new StringJoiner(",", "\"photometry\":[", "]");
        String mjd = "null";
        for (Epoch epoch : object.curve().epochs()) {
            mjd = decimal(epoch.mjd(), 3);
            String flux = decimal(epoch.flux(), 2);
            String error = decimal(epoch.fluxErr(), 2);
            String zp = decimal(epoch.zp(), 1);
            rows.append(object.id() + "," + mjd + "," + epoch.band() + "," + flux + "," + error + "," + zp + "\n");
            points.add("{\"mjd\":" + mjd + ",\"band\":\"" + epoch.band() + "\",\"flux\":" + flux + ",\"fluxErr\":"
                    + error + ",\"zp\":" + zp + "}");
        }
        photometryRows = rows.toString();
        StringJoiner members = new StringJoiner(",", "{", "}\n");
        for (Field field : stated) {
            String cell = field.cell.apply(object);
            if (!cell.isEmpty()) {
                String name = object.photometric() && field.name.equals("z") ? "zPhot" : field.name;
                members.add("\"" + name + "\":" + (field.isText ? asJson(cell) : cell));
            }
        }
        alert = members.add("\"mjd\":" + mjd).add(points.toString()).toString();
    }

    /** Decodes such alerts, as objects of the given survey. */
    public static String profile(String survey) {
        return """
                # Decodes the alerts that beams simulate --light-curves writes.
                survey: %s
                subsurvey: subsurvey
                framing: json
                id: id
                mjd: mjd
                ra: ra
                dec: dec
                mwebv: mwebv
                hostLogMass: hostLogMass
                pIa: pIa
                confirmed: confirmed
                redshift:
                  - {z: z, zErr: zErr, zHel: zHel, kind: spectroscopic, frame: cmb}
                  - {z: zPhot, zErr: zErr, zHel: zHel, kind: photometric, frame: cmb}
                photometry: {from: photometry, mjd: mjd, band: band, flux: flux, fluxErr: fluxErr, zp: zp}
                """.formatted(asJson(survey));
    }

    /** A subsurvey's name may come from a user's file. */
    private static String asCsv(String cell) {
        return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
    }

    private static String asJson(String text) {
        return TextNode.valueOf(text).toString();
    }

    private static String rowOf(Galaxy galaxy) {
        Galaxy.Redshift redshift = galaxy.redshift();
        return String.join(
                        ",",
                        galaxy.id(),
                        decimal(galaxy.position().ra(), 7),
                        decimal(galaxy.position().dec(), 7),
                        decimal(galaxy.shape().a(), 3),
                        decimal(galaxy.shape().b(), 3),
                        decimal(galaxy.shape().positionAngle(), 1),
                        redshift == null ? "" : decimal(redshift.z(), 6),
                        redshift == null ? "" : decimal(redshift.error(), 6),
                        redshift == null
                                ? ""
                                : redshift.photometric() ? Observation.PHOTOMETRIC : Observation.SPECTROSCOPIC,
                        decimal(galaxy.logMass(), 3))
                + "\n";
    }

    private static String line(List<Field> columns, Function<Field, String> cell) {
        return columns.stream().map(cell).collect(Collectors.joining(","));
    }
}
