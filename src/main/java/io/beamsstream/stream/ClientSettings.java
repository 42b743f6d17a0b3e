package io.beamsstream.stream;

import io.beamsstream.catalog.UserText;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.network.ConnectionMode;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.ssl.SslFactory;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;

/** The checks that Kafka's clients make of their settings as they start, less those that need a network. */
final class ClientSettings {
    private ClientSettings() {}

    static void require(Map<String, Object> properties) {
        Map<String, Object> ofAnyClient = new HashMap<>(properties);
        ofAnyClient.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
        ofAnyClient.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
        ofAnyClient.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        ofAnyClient.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        ConsumerConfig.configDef().parse(ofAnyClient);
        ProducerConfig.configDef().parse(ofAnyClient);
        AdminClientConfig config = new AdminClientConfig(properties);
        requireAddresses(config.getList(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG));
        String protocol =
                config.getString(AdminClientConfig.SECURITY_PROTOCOL_CONFIG).toUpperCase(Locale.ROOT);
        if (protocol.endsWith("SSL")) {
            try (SslFactory stores = new SslFactory(ConnectionMode.CLIENT)) {
                stores.configure(config.values());
            }
        }
        if (protocol.startsWith("SASL")) {
            for (AppConfigurationEntry login :
                    JaasContext.loadClientContext(config.values()).configurationEntries()) {
                ConfigDef.parseType(SaslConfigs.SASL_JAAS_CONFIG, login.getLoginModuleName(), ConfigDef.Type.CLASS);
            }
        }
    }

    private static void requireAddresses(List<String> servers) {
        List<String> addresses =
                servers.stream().filter(server -> !server.isEmpty()).toList();
        if (addresses.isEmpty()) {
            throw new ConfigException("there are no bootstrap servers");
        }
        for (String address : addresses) {
            Integer port = Utils.getPort(address);
            if (Utils.getHost(address) == null || port == null || port > 65_535) {
                throw new ConfigException(UserText.quote(address) + " is not HOST:PORT");
            }
        }
    }
}
