package io.beamsstream.catalog.table;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The same objects under one systematic, as in SNANA's FITOPT and MUOPT tables. The scaled differences are their shifts. */
@Internal
public final class Variant {
    /** A variant may move redshifts too. Any likely universe will do to turn so small a move into magnitudes. */
    private static final DistanceCurve DISTANCES = Cosmology.FIDUCIAL.distances();

    private final String systematic;
    private final double scale;
    private final boolean prefersFits;
    private final List<Detection> variants;

    /** @param prefersFits whether an object that has both a distance and a fit is compared by its fit */
    public Variant(String systematic, double scale, List<Detection> variants, boolean prefersFits) {
        this.systematic = systematic;
        this.scale = scale;
        this.variants = variants;
        this.prefersFits = prefersFits;
    }

    /** Whether a field of a variant table has a part in the shifts. */
    public static boolean reads(@Nullable Field field) {
        return field != null
                && (field.isInSaltFit()
                        || Set.of(Field.ID, Field.SURVEY, Field.Z, Field.Z_HEL, Field.MU, Field.MU_BIAS)
                                .contains(field));
    }

    /** Where an object has several rows, they are paired in order. */
    public List<Detection> addedTo(List<Detection> nominal, Consumer<String> warnings) throws TableException {
        boolean bySurvey = hasSurveys(nominal) && hasSurveys(variants);
        Map<ObjectId, Deque<Measurement>> waiting = new HashMap<>();
        for (Detection variant : variants) {
            if (variant.measurement() != null) {
                waiting.computeIfAbsent(key(variant, bySurvey), unused -> new ArrayDeque<>(1))
                        .add(variant.measurement());
            }
        }
        Matches matches = new Matches();
        variants.stream().limit(1).forEach(variant -> matches.offer(variant.object()));
        List<Detection> shifted = new ArrayList<>();
        for (Detection detection : nominal) {
            Measurement base = detection.measurement();
            if (base != null && base.redshiftFit() != null) {
                throw new TableException(
                        UserText.quote(detection.object().id())
                                + " was fitted over redshift, so a second table cannot give its shifts. Make them with lightcurves --calibration");
            }
            Deque<Measurement> own = waiting.get(key(detection, bySurvey));
            Map<Shifts.Quantity, Double> moves =
                    base == null || own == null ? Map.of() : moves(base, own.size() > 1 ? own.remove() : own.element());
            if (base != null) {
                matches.count(detection.object(), !moves.isEmpty());
            }
            Shifts shifts = shiftsOf(detection, moves);
            shifted.add(detection.with(measurement -> measurement.with(shifts)));
        }
        matches.report("They stay in the sample, with no shift for " + systematic, warnings);
        return shifted;
    }

    /** By the distance or by the fit, never both: a distance's difference already holds its fit's. Empty if neither can be compared. */
    private Map<Shifts.Quantity, Double> moves(Measurement base, Measurement variant) {
        double ofRedshift = isInRange(base) && isInRange(variant) ? modulus(variant) - modulus(base) : 0;
        double ofBias = bias(variant) - bias(base);
        SaltFit from = base.salt();
        SaltFit to = variant.salt();
        if (from != null && to != null && (prefersFits || Double.isNaN(base.mu()))) {
            return Map.of(
                    Shifts.Quantity.MU, -ofRedshift - ofBias,
                    Shifts.Quantity.MB, to.mB() - from.mB(),
                    Shifts.Quantity.X1, to.x1() - from.x1(),
                    Shifts.Quantity.C, to.c() - from.c());
        }
        double move = variant.mu() - base.mu() - ofRedshift - ofBias;
        return Double.isNaN(move) ? Map.of() : Map.of(Shifts.Quantity.MU, move);
    }

    private Shifts shiftsOf(Detection detection, Map<Shifts.Quantity, Double> moves) throws TableException {
        if (detection.shifts().systematics().contains(systematic)) {
            throw new TableException(
                    "the objects already have shifts for " + systematic + "; give this one another name");
        }
        Map<Shifts.Key, Double> all = detection.shifts().asMap();
        moves.forEach((quantity, move) -> all.put(new Shifts.Key(systematic, quantity), scale * move));
        try {
            return Shifts.of(all);
        } catch (InvalidDetectionException e) {
            throw new TableException(UserText.quote(detection.object().id()) + ": " + e.fault());
        }
    }

    private static boolean hasSurveys(List<Detection> table) {
        return table.stream().anyMatch(row -> !row.object().survey().isEmpty());
    }

    private static ObjectId key(Detection detection, boolean bySurvey) {
        ObjectId object = detection.object();
        return Matches.comparable(new ObjectId(bySurvey ? object.survey() : "", object.id()));
    }

    private static boolean isInRange(Measurement it) {
        return it.z() > 0 && it.z() <= Cosmology.MAX_REDSHIFT;
    }

    private static double modulus(Measurement it) {
        return DISTANCES.modulus(it.z(), CmbFrame.believed(it.z(), it.zHel()));
    }

    private static double bias(Measurement it) {
        return Double.isNaN(it.muBias()) ? 0 : it.muBias();
    }
}
