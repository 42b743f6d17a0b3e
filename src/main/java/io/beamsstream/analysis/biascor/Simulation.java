package io.beamsstream.analysis.biascor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Sha256;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.cosmology.Cosmology;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of a survey's simulation, as one catalogue whose objects know their truth. */
@Internal
public final class Simulation {
    /** SNANA's names, and then ours. */
    private static final List<String> REDSHIFT = List.of("SIM_ZCMB", "trueZ");

    private static final List<String> MODULUS = List.of("SIM_DLMAG", "trueMu");

    private static final String IS_IA = "trueIa";

    /** SNANA's, under its new name and its old, is zero for a Ia. It is -9 for some others, which reads as no value. */
    private static final List<String> TYPE = List.of("SIM_TEMPLATE_INDEX", "SIM_NONIA_INDEX", IS_IA);

    /** Enough bytes for what identifies one object. */
    private static final int ROW_BYTES = 128;

    private static final int DIGEST_LENGTH = 32;

    public final Catalog catalog;
    final BitSet nonIa = new BitSet();

    private final Set<String> cutFields;
    private final TrueCosmology truth = new TrueCosmology();
    private final MessageDigest rows = Sha256.start();
    private String digest = "";
    private @Nullable Cosmology cosmology;

    /** @param cutFields those that any analysis cuts on */
    public Simulation(Set<String> cutFields) {
        this.cutFields = cutFields;
        catalog = new Catalog(cutFields);
    }

    /** The extra columns that a reader must keep. */
    public Set<String> columns() {
        return Stream.of(REDSHIFT, MODULUS, TYPE, cutFields)
                .flatMap(Collection::stream)
                .collect(Collectors.toSet());
    }

    /** Simulations repeat their ids, so every row is an object of its own, unless the table revises or retracts some. Returns how many it has. */
    public int add(List<Detection> table, boolean needsProbability) throws TableException {
        List<Detection> objects = table;
        if (table.stream().anyMatch(row -> row.measurement() == null || row.revision() != Detection.NO_REVISION)) {
            Catalog current = new Catalog(columns());
            table.forEach(current::apply);
            objects = IntStream.range(0, current.size())
                    .mapToObj(current::at)
                    .filter(row -> row.measurement() != null)
                    .toList();
        }
        if (objects.isEmpty()) {
            throw new TableException("the simulation has no objects");
        }

        String redshift = column(REDSHIFT, "redshift", objects);
        String modulus = column(MODULUS, "distance modulus", objects);
        String type = column(TYPE, "type", objects);
        for (Detection object : objects) {
            Measurement it = Objects.requireNonNull(object.measurement());
            double z = it.valueOf(redshift);
            double mu = it.valueOf(modulus);
            double kind = it.valueOf(type);
            if (!(z > 0 && mu > 0) || (Double.isNaN(kind) && type.equals(IS_IA))) {
                throw new TableException("the object %s lacks its truth: %s is %s, %s is %s, and %s is %s"
                        .formatted(UserText.quote(object.object().id()), redshift, z, modulus, mu, type, kind));
            }
            boolean ia = (kind == 0) != type.equals(IS_IA);
            // The observer's own motion is in SNANA's distances, and not in ours.
            truth.add(
                    z,
                    modulus.equals("trueMu") || Double.isNaN(it.zHel())
                            ? z
                            : (1 + z) * (1 + CmbFrame.believed(it.z(), it.zHel())) / (1 + it.z()) - 1,
                    mu);
            if (needsProbability && !ia && Double.isNaN(it.pIa()) && it.confirmed() == Confirmation.UNCONFIRMED) {
                throw new TableException(
                        "the simulation has contaminants, but no probability of being Ia for them. Name its column with --column pIa=NAME");
            }
            // A simulation of Ia alone needs no classifier.
            Measurement judged = needsProbability && ia && Double.isNaN(it.pIa()) ? it.with(Field.P_IA, 1) : it;
            ObjectId id = new ObjectId(object.object().survey(), Integer.toString(catalog.size()));
            nonIa.set(catalog.put(new Detection(id, Detection.NO_REVISION, judged)), !ia);
            addToDigest(id.survey(), judged, z, mu, kind);
        }
        digest = Sha256.of(digest + Sha256.finish(rows)).substring(0, DIGEST_LENGTH);
        return objects.size();
    }

    String digest() {
        return digest;
    }

    /** Of all the tables together. */
    Cosmology cosmology() throws TableException {
        cosmology = cosmology != null ? cosmology : truth.fit();
        return cosmology;
    }

    private static String column(List<String> names, String meaning, List<Detection> objects) throws TableException {
        return names.stream()
                .filter(name -> objects.stream()
                        .map(Detection::measurement)
                        .anyMatch(it -> it != null && !Double.isNaN(it.valueOf(name))))
                .findFirst()
                .orElseThrow(() -> new TableException("a simulation must hold its truth, but no column gives the true "
                        + meaning + ": " + String.join(" or ", names)));
    }

    /** Cuts may read any column, but two simulations that agree in these are the same one. */
    private void addToDigest(String survey, Measurement it, double... truths) {
        SaltFit fit = it.salt();
        ByteBuffer bytes = ByteBuffer.allocate(ROW_BYTES);
        DoubleStream.concat(
                        DoubleStream.of(it.z(), it.mu(), it.muErr(), it.pIa(), it.hostLogMass(), it.muBias()),
                        fit == null ? DoubleStream.of() : DoubleStream.of(fit.x0(), fit.x0Err(), fit.x1(), fit.c()))
                .forEach(bytes::putDouble);
        DoubleStream.of(truths).forEach(bytes::putDouble);
        rows.update(bytes.flip());
        rows.update((it.subsurveyIn(survey) + " " + it.confirmed()).getBytes(UTF_8));
    }
}
