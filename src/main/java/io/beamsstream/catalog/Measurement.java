package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.SubsurveyNames;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an object, as its detection gave it. A number that was not given is NaN. There is always a redshift,
 * and {@code mu} with {@code muErr}, a SALT fit, or both.
 *
 * @param subsurvey the part of its survey that has one depth; empty if none was given
 */
public record Measurement(
        double mjd,
        double z,
        double zErr,
        double zHel,
        double mu,
        double muErr,
        @Nullable SaltFit salt,
        double muBias,
        double pIa,
        Confirmation confirmed,
        double hostLogMass,
        Extras extras,
        String subsurvey,
        @Internal Shifts shifts,
        @Internal @Nullable RedshiftFit redshiftFit) {

    @Internal
    public Measurement {}

    /** With no shifts, at a redshift that was not fitted. */
    public Measurement(
            double mjd,
            double z,
            double zErr,
            double zHel,
            double mu,
            double muErr,
            @Nullable SaltFit salt,
            double muBias,
            double pIa,
            Confirmation confirmed,
            double hostLogMass,
            Extras extras,
            String subsurvey) {
        this(
                mjd,
                z,
                zErr,
                zHel,
                mu,
                muErr,
                salt,
                muBias,
                pIa,
                confirmed,
                hostLogMass,
                extras,
                subsurvey,
                Shifts.NONE,
                null);
    }

    /** With no subsurvey either. */
    public Measurement(
            double mjd,
            double z,
            double zErr,
            double zHel,
            double mu,
            double muErr,
            @Nullable SaltFit salt,
            double muBias,
            double pIa,
            Confirmation confirmed,
            double hostLogMass,
            Extras extras) {
        this(mjd, z, zErr, zHel, mu, muErr, salt, muBias, pIa, confirmed, hostLogMass, extras, "");
    }

    /** A field by any of its names, built in or extra, in any letter case. NaN if the object has none. */
    public double valueOf(String name) {
        Field field = Field.byAlias(name);
        double value = field == null
                ? Double.NaN
                : field == Field.SUBSURVEY ? SubsurveyNames.asNumber(subsurvey) : valueOf(field);
        return Double.isNaN(value) ? extras.get(name) : value;
    }

    double valueOf(Field field) {
        return switch (field) {
            case MJD -> mjd;
            case Z -> z;
            case Z_ERR -> zErr;
            case Z_HEL -> zHel;
            case MU -> mu;
            case MU_ERR -> muErr;
            case MU_BIAS -> muBias;
            case P_IA -> pIa;
            case HOST_LOG_MASS -> hostLogMass;
            default -> salt == null ? Double.NaN : salt.valueOf(field);
        };
    }

    /** Its own subsurvey, or else its object's survey, or else a hyphen, as the HTTP API writes no survey. */
    @Internal
    public String subsurveyIn(String survey) {
        String name = subsurvey.isEmpty() ? SubsurveyNames.of(survey) : subsurvey;
        return name.isEmpty() ? "-" : name;
    }

    @Internal
    public Measurement with(SaltFit fit) {
        return new Measurement(
                mjd,
                z,
                zErr,
                zHel,
                mu,
                muErr,
                fit,
                muBias,
                pIa,
                confirmed,
                hostLogMass,
                extras,
                subsurvey,
                shifts,
                redshiftFit);
    }

    @Internal
    public Measurement with(@Nullable RedshiftFit fit) {
        return new Measurement(
                mjd,
                z,
                zErr,
                zHel,
                mu,
                muErr,
                salt,
                muBias,
                pIa,
                confirmed,
                hostLogMass,
                extras,
                subsurvey,
                shifts,
                fit);
    }

    /** The object as it would be if it were known to lie at one node of its fit over redshift. */
    @Internal
    public Measurement at(RedshiftFit.Node node) {
        double heliocentric = (1 + node.z()) * (1 + zHel) / (1 + z) - 1;
        return new Measurement(
                mjd,
                node.z(),
                0,
                heliocentric,
                mu,
                muErr,
                node.salt(),
                muBias,
                pIa,
                confirmed,
                hostLogMass,
                extras,
                subsurvey);
    }

    /** The redshift that it came with. A cut on a fitted one would depend on the supernova itself, and bias the fit. */
    @Internal
    public double statedZ() {
        return redshiftFit == null ? z : redshiftFit.hostZ();
    }

    @Internal
    public Measurement with(Shifts others) {
        return new Measurement(
                mjd,
                z,
                zErr,
                zHel,
                mu,
                muErr,
                salt,
                muBias,
                pIa,
                confirmed,
                hostLogMass,
                extras,
                subsurvey,
                others,
                redshiftFit);
    }

    @Internal
    public Measurement withDistance(double modulus, double error) {
        return new Measurement(
                mjd,
                z,
                zErr,
                zHel,
                modulus,
                error,
                salt,
                muBias,
                pIa,
                confirmed,
                hostLogMass,
                extras,
                subsurvey,
                shifts,
                redshiftFit);
    }

    Measurement with(Extras kept) {
        return new Measurement(
                mjd,
                z,
                zErr,
                zHel,
                mu,
                muErr,
                salt,
                muBias,
                pIa,
                confirmed,
                hostLogMass,
                kept,
                subsurvey,
                shifts,
                redshiftFit);
    }
}
