package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Ids;
import io.beamsstream.catalog.field.Surveys;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.sky.SkyFacts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The objects that have been read so far, each with its facts and its epochs. */
final class Curves {
    /** One object. Its source is the file that describes it alone, if one does. */
    static final class Curve {
        final Facts facts;
        final List<Epoch> epochs = new ArrayList<>();

        /** The one that its photometry names, whose bands it has. */
        private String observedBy = "";

        private final @Nullable Facts listed;
        private @Nullable Object source;
        private double velocity;

        /** @param shared whether its row of the table of objects may serve another survey's light curve too */
        private Curve(Facts facts, boolean shared) {
            this.facts = facts;
            listed = shared ? facts.copy() : null;
        }

        String survey() {
            return observedBy.isEmpty() ? facts.survey : observedBy;
        }
    }

    private final Conventions conventions;
    private final HeaderOverrides overrides;
    private final List<Curve> all = new ArrayList<>();
    private final Map<String, List<Curve>> byId = new HashMap<>();

    /** Whether a table of objects says which there are. */
    private boolean listed;

    private boolean listHasSurveys;

    Curves(Conventions conventions, HeaderOverrides overrides) {
        this.conventions = conventions;
        this.overrides = overrides;
    }

    void list(PlainTable objects, Consumer<IntFunction<String>> watcher, PlainTable.FaultAction onFault)
            throws TableException {
        FactsReader reader = new FactsReader(objects.columns(), FactsReader.Kind.OBJECTS);
        if (reader.column("id") < 0) {
            objects.require("id");
        }
        listed = true;
        listHasSurveys = reader.column("survey") >= 0;
        objects.forEach(
                row -> {
                    Facts facts = reader.read(row.line(), row::text);
                    if (facts.id.isEmpty()) {
                        throw row.unexpected(reader.column("id"), "an id");
                    }
                    if (withId(facts.id).stream()
                            .anyMatch(curve ->
                                    curve.facts.id.equals(facts.id) && curve.facts.survey.equals(facts.survey))) {
                        throw row.fault(UserText.quote(facts.id) + " is listed twice, so its photometry is ambiguous");
                    }
                    watcher.accept(row::text);
                    add(new Curve(facts, !listHasSurveys));
                },
                onFault);
    }

    /**
     * The object that photometry is about. Null if the table of objects leaves it out.
     *
     * @param surveyCounts whether the photometry has a column of surveys. A header's survey is often another name for the listed one
     * @param source the file or row that describes the object alone, if one does
     */
    @Nullable
    Curve find(Facts own, boolean surveyCounts, @Nullable Object source) throws TableException {
        Facts stated = overrides.appliedTo(withTodaysSign(own));
        Curve curve = choose(stated, surveyCounts, source != null);
        if (curve == null) {
            return null;
        }
        // Two descriptions under one id are two objects, or one twice, and their epochs must not be pooled.
        if (source != null && curve.source != null) {
            throw new TableException(
                    "the id " + UserText.quote(curve.facts.id) + " is also that of the light curve in " + curve.source);
        }
        curve.source = source != null ? source : curve.source;
        curve.observedBy = curve.observedBy.isEmpty() ? stated.survey : curve.observedBy;
        curve.facts.completedBy(stated);
        return curve;
    }

    /** For a light curve that has no id of its own. */
    Optional<String> onlyListedId() {
        return listed && all.size() == 1 ? Optional.of(all.get(0).facts.id) : Optional.empty();
    }

    /** With the conventions applied, and whatever their positions add. */
    List<ObjectLightCurve> complete(Matching matching, Consumer<String> notes, Consumer<String> warnings)
            throws IOException, TableException {
        List<String> surveys = all.stream().map(Curve::survey).distinct().toList();
        conventions.oldVelocitySign().warnOfAbsent("--vpec-sign", surveys, warnings);
        conventions.dustScales().warnOfAbsent("--mwebv-scale", surveys, warnings);
        Map<String, Integer> dust = new TreeMap<>();
        for (Curve curve : all) {
            if (matching.dust() && curve.facts.zeroDustIsUnknown && curve.facts.mwebv == 0) {
                curve.facts.mwebv = Double.NaN;
            }
            applyConventions(curve).ifPresent(kind -> dust.merge(kind, 1, Integer::sum));
        }
        List<SkyFacts> objects = all.stream()
                .map(curve -> curve.facts.toSkyFacts(matching.isByPosition()))
                .toList();
        Function<SkyFacts, Map<String, String>> additions = matching.finder().additionsFor(objects);
        for (int i = 0; i < all.size(); i++) {
            Facts facts = all.get(i).facts;
            facts.take(objects.get(i), additions.apply(objects.get(i)), matching);
            if (Double.isNaN(objects.get(i).mwebv())) {
                dust.merge(Double.isNaN(facts.mwebv) ? "none" : "the dust map's", 1, Integer::sum);
            }
        }
        notes.accept("Milky Way dust: "
                + dust.entrySet().stream()
                        .map(kind -> kind.getKey() + " for " + kind.getValue()
                                + (kind.getValue() == 1 ? " object" : " objects"))
                        .collect(Collectors.joining("; ")));
        warnOfGaps(warnings);
        return all.stream().map(Curves::targetOf).toList();
    }

    private @Nullable Curve choose(Facts stated, boolean surveyCounts, boolean alone) throws TableException {
        List<Curve> found = withId(stated.id);
        if (!listed || found.stream().anyMatch(curve -> curve.facts.id.equals(stated.id))) {
            found = found.stream()
                    .filter(curve -> curve.facts.id.equals(stated.id))
                    .toList();
        }
        String survey = Surveys.comparable(stated.survey);
        // One row of a table with no surveys serves each survey's own light curve of its object.
        if (listed && !listHasSurveys && alone && !found.isEmpty() && !survey.isEmpty()) {
            List<Curve> same = found.stream()
                    .filter(curve -> curve.observedBy.isEmpty()
                            || Surveys.comparable(curve.observedBy).equals(survey))
                    .toList();
            return same.isEmpty()
                    ? add(new Curve(Objects.requireNonNull(found.get(0).listed).copy(), true))
                    : same.get(0);
        }
        boolean anotherSurveys = found.size() == 1 && Surveys.areDifferent(found.get(0).facts.survey, stated.survey);
        if (!listed
                || (listHasSurveys && (surveyCounts || anotherSurveys || (found.size() > 1 && !survey.isEmpty())))) {
            String subsurvey = Surveys.comparable(stated.others.getOrDefault("subsurvey", stated.survey));
            found = found.stream()
                    .filter(curve -> Surveys.comparable(curve.facts.survey).equals(survey)
                            || (listed && Surveys.comparable(curve.facts.survey).equals(subsurvey)))
                    .toList();
        }
        if (found.size() > 1) {
            throw new TableException(UserText.quote(stated.id) + " is listed twice, so its photometry is ambiguous");
        }
        return !found.isEmpty() ? found.get(0) : listed ? null : add(new Curve(stated.copy(), false));
    }

    /** A file's version tells of its own velocities alone. What the user says holds for any, and is applied last. */
    private Facts withTodaysSign(Facts stated) {
        if (!stated.oldVelocitySign
                || conventions.oldVelocitySign().of(stated.survey).isPresent()) {
            return stated;
        }
        Facts changed = stated.copy();
        changed.redshift = changed.redshift.withVelocityReversed();
        return changed;
    }

    /** The result says which dust the object has, if it has any. */
    private Optional<String> applyConventions(Curve curve) {
        Facts facts = curve.facts;
        if (conventions.oldVelocitySign().of(curve.survey()).orElse(false)) {
            facts.redshift = facts.redshift.withVelocityReversed();
        }
        curve.velocity = facts.correctForVelocity();
        if (facts.dereddened) {
            facts.mwebv = 0;
            facts.offersDust = true;
            return Optional.of("already taken out of the fluxes (MWEBV_APPLYFLAG)");
        }
        double scale = conventions.dustScales().of(curve.survey()).orElse(1.0);
        facts.mwebv *= scale;
        return Double.isNaN(facts.mwebv)
                ? Optional.empty()
                : Optional.of(
                        scale == 1 ? "the stated E(B-V), with no --mwebv-scale," : "the stated E(B-V) times " + scale);
    }

    private void warnOfGaps(Consumer<String> warnings) {
        long dustless = all.stream().filter(curve -> !curve.facts.offersDust).count();
        if (dustless > 0) {
            warnings.accept((dustless == all.size() ? "the" : dustless)
                    + " objects have no mwebv column or key, so they are fitted with no Milky Way dust");
        }
        long unscaled = all.stream()
                .filter(curve -> curve.facts.unscaledDust
                        && conventions.dustScales().of(curve.survey()).isEmpty())
                .count();
        if (unscaled > 0) {
            warnings.accept(
                    "the headers of " + unscaled
                            + " objects say that their MWEBV is SFD98's, which is 16% too high. Give --mwebv-scale 0.86, or 1 if it is already scaled");
        }
        long heliocentric = all.stream()
                .filter(curve -> Double.isNaN(curve.facts.redshift.z()) && curve.facts.redshift.zHel() > 0)
                .count();
        if (heliocentric > 0) {
            warnings.accept(
                    heliocentric
                            + " objects have only a heliocentric redshift, which is taken as their redshift in the CMB frame too. With ra and dec it would be converted");
        }
        List<String> doubted = all.stream()
                .filter(curve -> !curve.epochs.isEmpty()
                        && CmbFrame.contradict(curve.facts.redshift.z(), curve.facts.redshift.zHel()))
                .map(curve -> curve.facts.id)
                .toList();
        if (!doubted.isEmpty()) {
            warnings.accept("zHel is further from z than any motion could put it, so z is used in its place for "
                    + ColumnNames.list(doubted));
        }
    }

    private static ObjectLightCurve targetOf(Curve curve) {
        Facts facts = curve.facts;
        double z = Double.isNaN(facts.redshift.z()) ? facts.redshift.zHel() : facts.redshift.z();
        return new ObjectLightCurve(
                new ObjectId(facts.survey, facts.id),
                z,
                facts.redshift.zErr(),
                curve.velocity,
                new LightCurve(
                        CmbFrame.believed(z, facts.redshift.zHel()),
                        facts.offersDust ? facts.mwebv : 0,
                        curve.epochs,
                        curve.survey(),
                        facts.peakGuess),
                facts.others);
    }

    private List<Curve> withId(String id) {
        return byId.getOrDefault(Ids.comparable(id), List.of());
    }

    private Curve add(Curve curve) {
        all.add(curve);
        byId.computeIfAbsent(Ids.comparable(curve.facts.id), unused -> new ArrayList<>(1))
                .add(curve);
        return curve;
    }
}
