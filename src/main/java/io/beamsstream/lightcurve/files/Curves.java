package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.table.RowReader;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.sky.SkyFacts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The objects that have been read so far, each with its facts and its epochs. */
final class Curves {
    /** One object. Its source is the file that describes it alone, if one does. */
    static final class Curve {
        final Facts facts;
        final List<Epoch> epochs = new ArrayList<>();
        private @Nullable Object source;

        private Curve(Facts facts) {
            this.facts = facts;
        }
    }

    private final List<Curve> all = new ArrayList<>();
    private final Map<String, List<Curve>> byId = new HashMap<>();

    /** Whether a table of objects says which there are. */
    private boolean listed;

    private boolean listHasSurveys;

    void list(PlainTable objects, PlainTable.FaultAction onFault) throws TableException {
        Facts.Reader reader = new Facts.Reader(objects.columns(), true);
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
                    if (withId(facts.id).stream().anyMatch(curve -> curve.facts.survey.equals(facts.survey))) {
                        throw row.fault(UserText.quote(facts.id) + " is listed twice, so its photometry is ambiguous");
                    }
                    add(facts);
                },
                onFault);
    }

    /**
     * The object that photometry is about. Null if the table of objects leaves it out.
     *
     * @param surveyCounts whether the photometry has a column of surveys. A header's survey is often another name for the listed one
     */
    @Nullable
    Curve find(Facts stated, boolean surveyCounts) throws TableException {
        List<Curve> found = withId(stated.id);
        if (!listed || (listHasSurveys && (surveyCounts || (found.size() > 1 && !stated.survey.isEmpty())))) {
            String survey = RowReader.comparable(stated.survey);
            found = found.stream()
                    .filter(curve -> RowReader.comparable(curve.facts.survey).equals(survey))
                    .toList();
        }
        if (found.size() > 1) {
            throw new TableException(UserText.quote(stated.id) + " is listed twice, so its photometry is ambiguous");
        }
        if (found.isEmpty()) {
            return listed ? null : add(stated);
        }
        found.get(0).facts.completedBy(stated);
        return found.get(0);
    }

    /** Two descriptions under one id are two objects, or one twice, and their epochs must not be pooled. */
    static void claim(Curve curve, Object source) throws TableException {
        if (curve.source != null) {
            throw new TableException(
                    "the id " + UserText.quote(curve.facts.id) + " is also that of the light curve in " + curve.source);
        }
        curve.source = source;
    }

    /** For a light curve that has no id of its own. */
    Optional<String> onlyListedId() {
        return listed && all.size() == 1 ? Optional.of(all.get(0).facts.id) : Optional.empty();
    }

    void complete(Matching matching) throws IOException, TableException {
        List<SkyFacts> objects = all.stream()
                .map(curve -> curve.facts.toSkyFacts(matching.isByPosition()))
                .toList();
        Function<SkyFacts, Map<String, String>> additions = matching.finder().additionsFor(objects);
        for (int i = 0; i < all.size(); i++) {
            all.get(i).facts.take(objects.get(i), additions.apply(objects.get(i)), matching);
        }
    }

    List<ObjectLightCurve> supernovae(Consumer<String> warnings) {
        long dustless = all.stream().filter(curve -> !curve.facts.offersDust).count();
        if (dustless > 0) {
            warnings.accept((dustless == all.size() ? "the" : dustless)
                    + " objects have no mwebv column or key, so they are fitted with no Milky Way dust");
        }
        long heliocentric = all.stream()
                .filter(curve -> Double.isNaN(curve.facts.z) && curve.facts.zHel > 0)
                .count();
        if (heliocentric > 0) {
            warnings.accept(
                    heliocentric
                            + " objects have only a heliocentric redshift, which is taken as their redshift in the CMB frame too. With ra and dec it would be converted");
        }
        return all.stream().map(Curves::targetOf).toList();
    }

    private static ObjectLightCurve targetOf(Curve curve) {
        Facts facts = curve.facts;
        return new ObjectLightCurve(
                new ObjectId(facts.survey, facts.id),
                Double.isNaN(facts.z) ? facts.zHel : facts.z,
                facts.zErr,
                new LightCurve(
                        Double.isNaN(facts.zHel) ? facts.z : facts.zHel,
                        facts.offersDust ? facts.mwebv : 0,
                        curve.epochs),
                facts.others);
    }

    private List<Curve> withId(String id) {
        return byId.getOrDefault(id, List.of());
    }

    private Curve add(Facts facts) {
        Curve curve = new Curve(facts);
        all.add(curve);
        byId.computeIfAbsent(facts.id, unused -> new ArrayList<>(1)).add(curve);
        return curve;
    }
}
