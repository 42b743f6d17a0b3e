package io.beamsstream.cli.commands;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.lightcurve.calibration.Calibration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Joins a table of objects and one of photometry into light curves. */
final class LightCurveTables {
    static final List<String> PHOTOMETRY_COLUMNS =
            List.of("band", "flux", "fluxErr", "zp", "FLT", "FLUXCAL", "FLUXCALERR");
    static final List<String> OBJECT_COLUMNS = List.of("mwebv");

    /** SNANA's FLUXCAL is on this zero point by definition. */
    private static final double FLUXCAL_ZERO_POINT = 27.5;

    /** Beyond these a number is a mistake, such as a JD or a flux in the wrong column. */
    private static final double MAX_MJD = 1e6;

    private static final double MAX_ZERO_POINT = 100;
    private static final double MAX_EBV = 10;

    /** An object's row and its light curve. Numbers that the row lacks are NaN. */
    record Target(ObjectId object, double z, double zErr, LightCurve curve, PlainTable.Row row) {}

    final List<Target> targets = new ArrayList<>();
    final Set<String> bands = new HashSet<>();

    /** Without a survey in both tables, the id alone joins them. */
    private final boolean bySurvey;

    private final Map<ObjectId, List<Epoch>> epochs = new HashMap<>();
    private int orphans;
    private int unusable;

    LightCurveTables(PlainTable objects, PlainTable photometry, Calibration calibration, Consumer<String> warnings)
            throws TableException {
        bySurvey = objects.find("survey") >= 0 && photometry.find("survey") >= 0;
        readObjects(objects);
        readPhotometry(photometry, calibration);
        if (objects.find("mwebv") < 0) {
            warnings.accept("the objects have no mwebv column, so they are fitted with no Milky Way dust");
        }
        if (orphans > 0) {
            warnings.accept(orphans + " epochs belong to objects that --objects does not list, and were left out");
        }
        if (unusable > 0) {
            warnings.accept(unusable + " epochs have no flux or no positive error, and were left out");
        }
    }

    private void readObjects(PlainTable table) throws TableException {
        int id = table.require("id");
        int survey = table.find("survey");
        int z = table.require("z");
        int zErr = table.find("zErr");
        int zHel = table.find("zHel");
        int mwebv = table.find("mwebv");
        table.forEach(row -> {
            if (row.text(id).isEmpty()) {
                throw row.unexpected(id, "an id");
            }
            double dust = mwebv < 0 ? 0 : row.numberUnlessSentinel(mwebv);
            if (dust < 0 || dust > MAX_EBV) {
                throw row.unexpected(mwebv, "an E(B-V) from 0 to 10");
            }
            double redshift = row.numberUnlessSentinel(z);
            double heliocentric = Double.isNaN(row.numberUnlessSentinel(zHel)) ? redshift : row.number(zHel);
            LightCurve curve = new LightCurve(heliocentric, dust, new ArrayList<>());
            if (epochs.put(joinKey(row, survey, id), curve.epochs()) != null) {
                throw row.fault(UserText.quote(row.text(id)) + " is listed twice, so its photometry is ambiguous");
            }
            targets.add(new Target(
                    new ObjectId(row.text(survey), row.text(id)),
                    redshift,
                    row.numberUnlessSentinel(zErr),
                    curve,
                    row));
        });
    }

    private void readPhotometry(PlainTable table, Calibration calibration) throws TableException {
        int system = table.find("zpsys", "magsys");
        Map<String, String> systemOfBand = new HashMap<>();
        int id = table.require("id");
        int survey = table.find("survey");
        int mjd = table.require("mjd");
        int band = table.require("band", "FLT");
        int flux = table.require("flux", "FLUXCAL");
        int fluxErr = table.require("fluxErr", "FLUXCALERR");
        int zp = flux == table.find("FLUXCAL") ? -1 : table.require("zp");
        table.forEach(row -> {
            if (!(row.number(mjd) > 0 && row.number(mjd) < MAX_MJD)) {
                throw row.unexpected(mjd, "a modified Julian date");
            }
            double zeroPoint = zp < 0 ? FLUXCAL_ZERO_POINT : row.numberUnlessSentinel(zp);
            if (!(Math.abs(zeroPoint) < MAX_ZERO_POINT)) {
                throw row.unexpected(zp, "a zero point");
            }
            if (system >= 0) {
                requireKnownSystem(row, row.text(band), row.text(system), systemOfBand, calibration);
            }
            List<Epoch> curve = epochs.get(joinKey(row, survey, id));
            if (curve == null) {
                orphans++;
            } else if (Double.isNaN(row.number(flux)) || !(row.number(fluxErr) > 0)) {
                unusable++;
            } else {
                bands.add(row.text(band));
                curve.add(new Epoch(
                        row.number(mjd), row.text(band).intern(), row.number(flux), row.number(fluxErr), zeroPoint));
            }
        });
    }

    /** A band has one offset from AB, so all of its epochs must be in one system. */
    private static void requireKnownSystem(
            PlainTable.Row row, String band, String stated, Map<String, String> systemOfBand, Calibration calibration)
            throws TableException {
        String system = stated.isEmpty() ? "ab" : stated.toLowerCase(Locale.ROOT);
        if (!system.equals("ab") && calibration.abOffset(band) == null) {
            throw row.fault("the band %s is in the magnitude system %s. Give its abOffset in a --calibration file"
                    .formatted(UserText.quote(band), UserText.quote(stated)));
        }
        if (!systemOfBand.computeIfAbsent(band, unused -> system).equals(system)) {
            throw row.fault(
                    "the band " + UserText.quote(band) + " is in two magnitude systems; give each its own band name");
        }
    }

    private ObjectId joinKey(PlainTable.Row row, int survey, int id) {
        return new ObjectId(bySurvey ? row.text(survey) : "", row.text(id));
    }
}
