package io.beamsstream.cli.data;

import io.beamsstream.Internal;
import io.beamsstream.lightcurve.salt.SaltModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Public data that commands take by name. The manifest lists the files of each. */
@Internal
public enum DataSet {
    DES(
            Kind.TABLE,
            "The 1,820 supernovae of DES-Dovekie: bias-corrected distances and classifier probabilities",
            "tables/DES-Dovekie_Metadata.csv --column=pIa=PROB_SNNV19 --confirmed-surveys=5,63,64,65,66,150 --total-errors=true"),
    DES_SALT(
            Kind.TABLE,
            "The same supernovae as raw SALT3 fits, under the population likelihood",
            "tables/DES-Dovekie_Metadata.csv --column=pIa=PROB_SNNV19 --confirmed-surveys=5,63,64,65,66,150"
                    + " --distance=salt --column=subsurvey=IDSAMPLE --likelihood=population --peculiar-velocity=0"),
    DES_HD(
            Kind.TABLE,
            "The published Hubble diagram of DES-Dovekie, with its statistical and systematic covariance",
            "tables/DES-Dovekie_HD.csv --covariance=@tables/DES-Dovekie_STAT+SYS.npz --contaminant=none"),
    DES_HD_STAT(
            Kind.TABLE,
            "The same Hubble diagram, with its statistical covariance only",
            "tables/DES-Dovekie_HD.csv --covariance=@tables/DES-Dovekie_STATONLY.npz --contaminant=none"),
    PANTHEON_PLUS(
            Kind.TABLE,
            "The Pantheon+ Hubble diagram, with its statistical and systematic covariance",
            "tables/Pantheon+SH0ES.dat --covariance=@tables/Pantheon+SH0ES_STAT+SYS.cov --contaminant=none --ignore-columns=IS_CALIBRATOR"),
    AMALGAME_SDSS(
            Kind.TABLE,
            "Amalgame's photometric sample of SDSS, with its systematic covariance",
            "tables/Amalgame-SDSS_hubble_diagram.txt --systematic-covariance=@tables/Amalgame-SDSS_covsys_000.txt.gz --contaminant=none"),
    UNION3(
            Kind.TABLE,
            "The 22 binned distances of Union3, with their covariance",
            "tables/Union3_lcparam_full.txt --covariance=@tables/Union3_mag_covmat.txt --contaminant=none"),
    DESI(Kind.BAO, "The BAO distances of DESI DR2, for --bao", "external/desi_gaussian_bao_ALL_GCcomb_mean.txt"),
    FOUNDATION(
            Kind.LIGHT_CURVES,
            "The light curves of 185 nearby supernovae from the Foundation survey",
            "lightcurves/DES-SN5YR_Foundation_HEAD.FITS.gz"),
    PANTHEON_PLUS_PHOTOMETRY(
            Kind.LIGHT_CURVES,
            "The light curves of Pantheon+ from CSP, Foundation and Pan-STARRS, with their calibration and SALT2 model",
            "pantheon-plus/photometry/CSPDR3_anthony.tar.gz pantheon-plus/photometry/Foundation_DJ17.tar.gz"
                    + " pantheon-plus/photometry/Pantheon_PS1MD.tar.gz --model=@pantheon-plus/SALT2.MODEL000"
                    + " --kcor=@pantheon-plus/kcor/kcor_CSPDR3_v6_1.fits --kcor=@pantheon-plus/kcor/kcor_Foundation_v6_1.fits"
                    + " --kcor=@pantheon-plus/kcor/kcor_PS1_v6_1.fits --header-override=@pantheon-plus/header_overrides"
                    + " --wavelength-range=3000,7000 --bands=CSP=BVomngri --error-floor=FOUNDATION=0.015 --dust-law=snana-polynomial"),
    SALT3(Kind.MODEL, "The SALT3 model of DES-Dovekie, and the bandpasses of DES, LSST, Pan-STARRS and ZTF", "salt3/"),
    PLANCK_DUST(
            Kind.DUST_MAP,
            "Planck's map of E(B-V), in pixels of 14 arcminutes, for --dust-map",
            "sky/planck_ebv_nside256_ring.fits.gz"),
    ALERT_SAMPLES(Kind.ALERTS, "Saved alerts and schemas of Rubin, ZTF and their brokers", "alerts/");

    /** What a data set can stand for. */
    @Internal
    public enum Kind {
        TABLE,
        BAO,
        LIGHT_CURVES,
        MODEL,
        DUST_MAP,
        ALERTS
    }

    public final Kind kind;
    public final String description;

    /** Its main files or folder, and then the options that read them. An @ stands for the cache. */
    private final String arguments;

    DataSet(Kind kind, String description, String arguments) {
        this.kind = kind;
        this.description = description;
        this.arguments = arguments;
    }

    /** The data set that a user means by a path. Their own file of that name comes first, or their folder if it could be of that kind. */
    public static Optional<DataSet> meantBy(String path, Kind... kinds) {
        return Arrays.stream(values())
                .filter(set -> set.toString().equals(path) && List.of(kinds).contains(set.kind))
                .filter(set -> !set.isHiddenBy(Path.of(path)))
                .findFirst();
    }

    public List<PinnedFile> files() {
        return PinnedFile.of(this);
    }

    private boolean isHiddenBy(Path own) {
        return switch (kind) {
            case MODEL -> SaltModel.isIn(own);
            case LIGHT_CURVES, DUST_MAP, ALERTS -> Files.exists(own);
            case TABLE, BAO -> Files.exists(own) && !Files.isDirectory(own);
        };
    }

    List<Path> pathsIn(Path cache) {
        return Stream.of(arguments.split(" ", -1))
                .filter(word -> !word.startsWith("--"))
                .map(cache::resolve)
                .toList();
    }

    /** Each is one word, as in {@code --contaminant=none}. */
    public List<String> options(Path cache) {
        return Stream.of(arguments.split(" ", -1))
                .filter(word -> word.startsWith("--"))
                .map(word -> word.replace("@", cache + "/"))
                .toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
