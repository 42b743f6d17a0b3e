package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.HostRule;
import io.beamsstream.sky.dust.DustMapFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for what is found by position, but for the catalogue of galaxies. */
@Internal
@OptionGroup(Heading.SKY)
public final class SkyOptions {
    private static final String DEFAULT = " Default: ${DEFAULT-VALUE}.";

    @Option(
            names = "--dust-map",
            paramLabel = "FILE",
            description =
                    "E(B-V) for objects that have a position and no mwebv: a HEALPix FITS file, either file of SFD's pair, or planck-dust, which download fetches.")
    @Nullable
    Path dustMap;

    @Option(
            names = "--dust-scale",
            paramLabel = "FACTOR",
            description = "Multiplies the map. Default: 0.86 for SFD's, and otherwise 1.")
    @Nullable
    Double dustScale;

    @Option(
            names = "--max-host-distance",
            paramLabel = "RADII",
            description = "A host is nearer than this, in units of its radius towards the object." + DEFAULT)
    double maxHostDistance = HostRule.USUAL.maxDistance();

    @Option(
            names = "--max-host-separation",
            paramLabel = "ARCSEC",
            description = "A host is also nearer than this on the sky." + DEFAULT)
    double maxHostSeparation = HostRule.USUAL.maxSeparation();

    public HostRule hostRule() {
        return new HostRule(maxHostDistance, maxHostSeparation);
    }

    /** Null if none is given. */
    public @Nullable DustMap readDustMap() throws IOException {
        if (dustScale != null && (dustMap == null || !(dustScale > 0 && dustScale <= 1e6))) {
            throw new IllegalArgumentException("dust-scale must be positive, and needs a --dust-map");
        }
        return dustMap == null
                ? null
                : DustMapFile.read(
                        DataCache.resolve(dustMap, DataSet.Kind.DUST_MAP), dustScale == null ? Double.NaN : dustScale);
    }
}
