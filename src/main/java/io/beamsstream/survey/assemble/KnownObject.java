package io.beamsstream.survey.assemble;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Provenance;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.HostMatch;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.SkySpec;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.zones.ZoneAnswer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An object's observations, completed by what its position gives. It is made afresh each time and never stored, so whatever a
 * galaxy or a row has supplied goes when that does.
 *
 * @param dustMap the name of the map that its dust is from, or empty
 */
record KnownObject(MergedObservations observed, @Nullable HostMatch host, String dustMap) {
    /** A row with a date is about a supernova that was brightest within so many days of it. */
    private static final double SAME_EVENT_DAYS = 150;

    static KnownObject of(MergedObservations own, Surroundings around, SkySpec spec) throws InvalidDetectionException {
        Position position = own.position();
        if (position == null) {
            return new KnownObject(own, null, "");
        }
        List<ZoneAnswer> answers = around.areKnownAt(position) ? around.answers() : List.of();
        MergedObservations observed = own;
        for (Observation row :
                answers.stream().flatMap(answer -> answer.readRows().stream()).toList()) {
            if (isOfTheSameEvent(row, own)) {
                observed = observed.with(row.without(Field.RA, Field.DEC, Field.MJD), 0);
            }
        }
        HostMatch host =
                spec.hosts().hostOf(position, answers.stream().flatMap(answer -> answer.readGalaxies().stream()));
        if (host != null) {
            observed = observed.withHost(host.galaxy());
        }
        DustMap map = spec.dust();
        double dust = map == null || observed.has(Field.MWEBV) ? Double.NaN : map.at(position);
        return map == null || Double.isNaN(dust)
                ? new KnownObject(observed, host, "")
                : new KnownObject(observed.supplied(Field.MWEBV, dust), host, map.name());
    }

    /** Those that say where its values are from. */
    Map<String, Object> extraFields() {
        Map<String, Object> fields = new TreeMap<>(host == null ? Map.of() : host.fields());
        if (!dustMap.isEmpty()) {
            fields.put(Provenance.DUST_MAP, dustMap);
        }
        return fields;
    }

    private static boolean isOfTheSameEvent(Observation row, MergedObservations own) {
        Double date = row.mjd();
        return date == null
                || own.brightest()
                        .map(epoch -> Math.abs(epoch.mjd() - date) <= SAME_EVENT_DAYS)
                        .orElse(true);
    }
}
