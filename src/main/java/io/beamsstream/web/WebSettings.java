package io.beamsstream.web;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the HTTP side is told. It holds a secret, and so has no text form. */
public final class WebSettings {
    final @Nullable String token;
    final Map<String, Double> truth;

    /**
     * @param token null to let anyone in
     * @param truth the parameters of a simulated survey, by name; empty for a real one
     */
    public WebSettings(@Nullable String token, Map<String, Double> truth) {
        if (token != null && !token.matches("\\p{Graph}+")) {
            throw new IllegalArgumentException("the token must be printable ASCII, with no blank in it");
        }
        this.token = token;
        this.truth = Map.copyOf(truth);
    }
}
