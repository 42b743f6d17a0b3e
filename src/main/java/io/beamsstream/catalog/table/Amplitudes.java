package io.beamsstream.catalog.table;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.NumberCells;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Puts x0 in SNANA's convention. SNANA adds 0.27 mag to the model, and so reports an x0 that is 28% larger than sncosmo's and
 * JLA's for the same light curve.
 */
final class Amplitudes {
    private static final double OFFSET = 0.27;

    /** In mag: more than printing loses, and than fitters' own zero points differ by. */
    private static final double SAME = 0.05;

    private final BySurvey<Boolean> statedAsSncosmo;
    private final boolean layoutIsSncosmo;
    private final int magnitude;
    private final DoubleStream.Builder gaps = DoubleStream.builder();
    private int converted;

    /** @param shared whether the table meets others. Alone, its convention changes only h0, and its layout is not asked */
    Amplitudes(List<String> columns, BySurvey<Boolean> statedAsSncosmo, boolean shared) {
        this.statedAsSncosmo = statedAsSncosmo;
        Predicate<String> has = name -> ColumnNames.find(columns, Stream.of(name)) >= 0;
        layoutIsSncosmo = shared
                && (has.test("ztfname")
                        || (has.test("t0") && !has.test("PKMJD"))
                        || PublishedLayouts.isLcparam(columns));
        magnitude = has.test("x0") ? ColumnNames.find(columns, Stream.of("mB")) : -1;
    }

    Detection inSnanasConvention(Detection detection, List<String> cells) {
        Measurement it = detection.measurement();
        SaltFit fit = it == null || it.redshiftFit() != null ? null : it.salt();
        if (fit == null) {
            return detection;
        }
        double stated = magnitude < 0 ? Double.NaN : NumberCells.parse(cells.get(magnitude));
        double gap = stated > 0 ? fit.mB() - stated : Double.NaN;
        // An mB that is fainter than its x0 says is the true one, which shows that the x0 is SNANA's.
        boolean sncosmo = statedAsSncosmo
                .of(detection.object().survey())
                .orElse(Math.abs(gap - OFFSET) < SAME || (layoutIsSncosmo && !(Math.abs(gap + OFFSET) < SAME)));
        if (!Double.isNaN(gap) && !(sncosmo && Math.abs(gap) < SAME)) {
            gaps.add(sncosmo ? gap - OFFSET : gap);
        }
        double scale = Math.pow(10, 0.4 * OFFSET);
        SaltFit scaled = new SaltFit(
                scale * fit.x0(),
                scale * fit.x0Err(),
                fit.x1(),
                fit.x1Err(),
                fit.c(),
                fit.cErr(),
                fit.covX1C(),
                scale * fit.covX1X0(),
                scale * fit.covCX0());
        if (!sncosmo
                || !Field.OF_FIT.stream()
                        .allMatch(field -> field.range()
                                .contains(scale * Objects.requireNonNull(it).get(field)))) {
            return detection;
        }
        converted++;
        return detection.with(measurement -> measurement.with(scaled));
    }

    void report(Consumer<String> warnings) {
        if (converted > 0) {
            warnings.accept(
                    "the x0 of " + converted + " rows is taken to be in sncosmo's convention, as its layout, its mB or"
                            + " --x0-convention says, and is made 0.27 mag brighter to be in SNANA's");
        }
        double[] sorted = gaps.build().sorted().toArray();
        long odd = Arrays.stream(sorted)
                .filter(gap -> Math.abs(gap - sorted[sorted.length / 2]) > 2 * SAME)
                .count();
        if (odd > 0) {
            warnings.accept(
                    "in " + odd + " rows, x0 and mB are not related as they are in the others. The fit goes by x0. If"
                            + " the table joins fits by SNANA and by sncosmo, say which are which with --x0-convention");
        }
    }
}
