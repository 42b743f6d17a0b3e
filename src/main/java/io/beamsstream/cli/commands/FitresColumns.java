package io.beamsstream.cli.commands;

import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.UserText;
import io.beamsstream.lightcurve.LightCurveFit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
    private static final List<String> SUPERSEDED = List.of("id", "survey", "z", "zErr", "mjd", "mu", "muErr");

    private final PlainTable objects;
    private final int[] copied;

    private final List<Shifts.Key> shifts;

    FitresColumns(PlainTable objects, Set<String> systematics) {
        shifts = systematics.stream()
                .flatMap(name -> Stream.of(Shifts.Quantity.MB, Shifts.Quantity.X1, Shifts.Quantity.C)
                        .map(quantity -> new Shifts.Key(name, quantity)))
                .toList();
        this.objects = objects;
        Set<Integer> dropped = Stream.concat(OWN.stream(), SUPERSEDED.stream())
                .map(objects::find)
                .collect(Collectors.toSet());
        copied = IntStream.range(0, objects.columns().size())
                .filter(column -> !dropped.contains(column))
                .filter(column -> shifts.stream()
                        .noneMatch(key ->
                                key.equals(Shifts.Key.ofColumn(objects.columns().get(column)))))
                .toArray();
    }

    List<String> header() {
        List<String> names = new ArrayList<>(OWN);
        shifts.forEach(key -> names.add(key.toString()));
        IntStream.of(copied)
                .forEach(column -> names.add(UserText.asCell(objects.columns().get(column))));
        return names;
    }

    List<String> row(LightCurveTables.Target target, LightCurveFit fit) {
        SaltFit salt = fit.salt();
        List<String> cells = new ArrayList<>(List.of(
                UserText.asCell(target.object().id()),
                UserText.asCell(target.object().survey())));
        DoubleStream.of(
                        target.z(),
                        target.zErr(),
                        target.curve().zHel(),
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
        IntStream.of(copied)
                .forEach(column -> cells.add(UserText.asCell(target.row().text(column))));
        return cells;
    }
}
