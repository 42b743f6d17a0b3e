package io.beamsstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the token, if there is one, on everything but the probes: the metrics hold the results too. Programs send it as a
 * bearer token, and browsers as the password of basic authentication, for which they have their own prompt.
 */
@Singleton
final class TokenGuard {
    /** Ahead of every route, static files included. */
    private static final int PRIORITY = 1000;

    void install(@Observes Filters filters, WebSettings settings) {
        String token = settings.token;
        if (token != null) {
            filters.register(request -> guard(request, token.getBytes(UTF_8)), PRIORITY);
        }
    }

    private static void guard(RoutingContext request, byte[] token) {
        String offered = offered(request.request().getHeader(HttpHeaders.AUTHORIZATION));
        if (request.request().path().matches("/q/health(/(live|ready|started))?")
                || MessageDigest.isEqual(offered.getBytes(UTF_8), token)) {
            request.next();
        } else {
            request.response()
                    .setStatusCode(401)
                    .putHeader(
                            "WWW-Authenticate", "Basic realm=\"beams-stream: any name, and the token as the password\"")
                    .putHeader("Content-Type", "application/json")
                    .end("{\"error\":\"send the token, as 'Authorization: Bearer TOKEN' or as a password\"}");
        }
    }

    private static String offered(@Nullable String authorization) {
        String[] words = (authorization == null ? "" : authorization.strip()).split(" +", 2);
        if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
            try {
                String login = new String(Base64.getDecoder().decode(words[1]), UTF_8);
                return login.substring(login.indexOf(':') + 1);
            } catch (IllegalArgumentException notBase64) {
                return "";
            }
        }
        return words.length == 2 && words[0].equalsIgnoreCase("Bearer") ? words[1] : "";
    }
}
