package io.beamsstream.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.config.SaslConfigs;

/**
 * Kafka's clients fetch a token only from a URL, and read a key only from a file, that a system property lists. That guards
 * services whose tenants write client settings. Here one person writes both, so what they configure is listed for them.
 */
final class OAuthAllowList {
    private static final Map<String, List<String>> SETTINGS_BY_PROPERTY = Map.of(
            "org.apache.kafka.sasl.oauthbearer.allowed.urls",
            List.of(SaslConfigs.SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL),
            "org.apache.kafka.sasl.oauthbearer.allowed.files",
            List.of(
                    SaslConfigs.SASL_OAUTHBEARER_ASSERTION_FILE,
                    SaslConfigs.SASL_OAUTHBEARER_ASSERTION_PRIVATE_KEY_FILE,
                    SaslConfigs.SASL_OAUTHBEARER_ASSERTION_TEMPLATE_FILE));

    /** By system property. Each cluster may add its own. */
    private static final Map<String, Set<String>> LISTED = new HashMap<>();

    private OAuthAllowList() {}

    /** A list that the user has set is left as it is. */
    static synchronized void admit(Map<String, String> clientProperties) {
        SETTINGS_BY_PROPERTY.forEach((property, settings) -> {
            Set<String> listed = LISTED.computeIfAbsent(property, unused -> new TreeSet<>());
            String current = System.getProperty(property);
            List<String> wanted = settings.stream()
                    .map(clientProperties::get)
                    .filter(Objects::nonNull)
                    .map(String::strip)
                    .toList();
            if (!wanted.isEmpty() && (current == null || current.equals(String.join(",", listed)))) {
                listed.addAll(wanted);
                System.setProperty(property, String.join(",", listed));
            }
        });
    }
}
