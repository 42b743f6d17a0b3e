package io.beamsstream.cosmology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/**
 * A secret offset in μ(z): that between the fiducial cosmology and one drawn from a key (after Muir et al. 2020, MNRAS 494,
 * 4454). It does not keep the key. Every number here decides the offset, so a change would move each running blind analysis.
 */
@Internal
public final class Blinding {
    public static final Blinding NONE = new Blinding();

    /** Half of each range. They are several times the errors of today's surveys, and well inside the default priors. */
    private static final double OMEGA_M_RANGE = 0.06;

    private static final double W0_RANGE = 0.2;
    private static final double WA_RANGE = 0.5;

    private static final byte[] SALT = "beams-stream blinding".getBytes(UTF_8);

    /** Slows down guessing the key from its {@link #id}, and takes a few hundredths of a second. */
    private static final int ITERATIONS = 20_000;

    private static final DistanceCurve FIDUCIAL = Cosmology.FIDUCIAL.distances();

    private final DistanceCurve drawn;
    private final String id;

    private Blinding() {
        drawn = Cosmology.FIDUCIAL.distances();
        id = "";
    }

    public Blinding(String key) {
        ByteBuffer bits = ByteBuffer.wrap(stretch(key));
        Cosmology centre = Cosmology.FIDUCIAL;
        double omegaM = centre.omegaM() + OMEGA_M_RANGE * signedFraction(bits);
        double w0 = centre.w0() + W0_RANGE * signedFraction(bits);
        double wa = centre.wa() + WA_RANGE * signedFraction(bits);
        drawn = new Cosmology(omegaM, 1 - omegaM, w0, wa, centre.h0()).distances();
        id = HexFormat.of().toHexDigits(bits.getLong());
    }

    public boolean isOn() {
        return !id.isEmpty();
    }

    /** Tells one key from another, and says nothing of the offset. Empty if there is no key. */
    public String id() {
        return id;
    }

    /** In mag. */
    public double offset(double abscissa) {
        return drawn.at(abscissa) - FIDUCIAL.at(abscissa);
    }

    private static double signedFraction(ByteBuffer bits) {
        return bits.getLong() / 0x1p63;
    }

    private static byte[] stretch(String key) {
        try {
            return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(key.toCharArray(), SALT, ITERATIONS, 4 * Long.SIZE))
                    .getEncoded();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java cannot derive a blinding from a key", e);
        }
    }
}
