package io.beamsstream.cli.commands;

import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.codec.RedshiftFitCodec;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.lightcurve.LightCurveFit;
import io.beamsstream.lightcurve.PlacedFit;
import io.beamsstream.lightcurve.files.ObjectLightCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The columns that {@code lightcurves} prints: the fit under SNANA's names, its shifts, and then the rest of the object's own row. */
final class FitresColumns {
    private static final List<String> OWN = List.of(
            "CID",
            "IDSURVEY",
            "zHD",
            "zHDERR",
            "zHEL",
            "MWEBV",
            "PKMJD",
            "PKMJDERR",
            "x1",
            "x1ERR",
            "c",
            "cERR",
            "mB",
            "mBERR",
            "x0",
            "x0ERR",
            "COV_x1_c",
            "COV_x1_x0",
            "COV_c_x0",
            "FITCHI2",
            "FITPROB",
            "NDOF",
            "NREJECT");

    /** Columns of the objects table that {@code fit} would read in place of the new fit. */
    private static final List<Field> SUPERSEDED = List.of(Field.MU, Field.MU_ERR, Field.MJD, Field.REDSHIFT_FIT);

    private final List<String> copied;
    private final List<Shifts.Key> shifts;

    private final boolean overRedshift;

    FitresColumns(List<ObjectLightCurve> supernovae, Set<String> systematics, boolean overRedshift) {
        this.overRedshift = overRedshift;
        shifts = systematics.stream()
                .flatMap(name -> Stream.of(Shifts.Quantity.MB, Shifts.Quantity.X1, Shifts.Quantity.C, Shifts.Quantity.Z)
                        .filter(quantity -> overRedshift || quantity != Shifts.Quantity.Z)
                        .map(quantity -> new Shifts.Key(name, quantity)))
                .toList();
        Set<String> dropped = Stream.concat(
                        OWN.stream(), SUPERSEDED.stream().flatMap(field -> field.columnNames().stream()))
                .map(Field::normalise)
                .collect(Collectors.toSet());
        copied = supernovae.stream()
                .flatMap(supernova -> supernova.others().keySet().stream())
                .distinct()
                .filter(column -> !dropped.contains(Field.normalise(column)))
                .filter(column -> shifts.stream().noneMatch(key -> key.equals(Shifts.Key.ofColumn(column))))
                .toList();
    }

    List<String> header() {
        List<String> names = new ArrayList<>(OWN);
        shifts.forEach(key -> names.add(key.toString()));
        copied.forEach(column -> names.add(UserText.asCell(column)));
        if (overRedshift) {
            names.add(Field.REDSHIFT_FIT.toString());
        }
        return names;
    }

    List<String> row(ObjectLightCurve supernova, PlacedFit placed) {
        LightCurveFit fit = placed.fit();
        SaltFit salt = fit.salt();
        List<String> cells = new ArrayList<>(List.of(
                UserText.asCell(supernova.object().id()),
                UserText.asCell(supernova.object().survey())));
        DoubleStream.of(
                        placed.z(),
                        placed.zErr(),
                        placed.zHel(),
                        fit.mwebv(),
                        fit.peakMjd(),
                        fit.peakMjdErr(),
                        salt.x1(),
                        salt.x1Err(),
                        salt.c(),
                        salt.cErr(),
                        salt.mB(),
                        salt.mBErr(),
                        salt.x0(),
                        salt.x0Err(),
                        salt.covX1C(),
                        salt.covX1X0(),
                        salt.covCX0(),
                        fit.chiSquared(),
                        fit.probability())
                .forEach(value -> cells.add(Double.isNaN(value) ? "" : Double.toString(value)));
        cells.add(Integer.toString(fit.degreesOfFreedom()));
        cells.add(Integer.toString(fit.rejected()));
        Map<Shifts.Key, Double> own = fit.shifts().asMap();
        shifts.forEach(key ->
                cells.add(own.containsKey(key) ? Float.toString(own.get(key).floatValue()) : "0"));
        copied.forEach(column -> cells.add(UserText.asCell(supernova.others().getOrDefault(column, ""))));
        if (overRedshift) {
            cells.add(placed.overRedshift() == null ? "" : RedshiftFitCodec.toCell(placed.overRedshift()));
        }
        return cells;
    }
}
