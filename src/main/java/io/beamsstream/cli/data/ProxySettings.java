package io.beamsstream.cli.data;

import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Connects through the proxy that the usual environment variables name. Where they name none, Java's own properties apply. */
final class ProxySettings {
    private final Map<String, String> environment;

    ProxySettings(Map<String, String> environment) {
        this.environment = environment;
    }

    HttpURLConnection connectionTo(URI address) throws IOException {
        URI proxy = proxyFor(address);
        if (proxy == null) {
            return (HttpURLConnection) address.toURL().openConnection();
        }
        boolean socks = proxy.getScheme().startsWith("socks");
        int port = proxy.getPort() >= 0 ? proxy.getPort() : socks ? 1080 : 80;
        HttpURLConnection connection = (HttpURLConnection) address.toURL()
                .openConnection(new Proxy(
                        socks ? Proxy.Type.SOCKS : Proxy.Type.HTTP, new InetSocketAddress(proxy.getHost(), port)));
        if (proxy.getUserInfo() != null) {
            // Java otherwise refuses to give a password to a proxy that tunnels HTTPS.
            System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
            connection.setAuthenticator(new ProxyLogin(proxy.getUserInfo()));
        }
        return connection;
    }

    @Nullable
    URI proxyFor(URI address) {
        String own = variable(address.getScheme() + "_proxy");
        String proxy = own.isEmpty() ? variable("all_proxy") : own;
        if (proxy.isEmpty() || isExempt(address)) {
            return null;
        }
        try {
            URI parsed = new URI(proxy.contains("://") ? proxy : "http://" + proxy);
            if (parsed.getHost() != null && parsed.getScheme().matches("http|socks5?h?")) {
                return parsed;
            }
        } catch (URISyntaxException mayShowThePassword) {
            // Reported below, without the text.
        }
        throw new IllegalArgumentException(
                (own.isEmpty() ? "all" : address.getScheme())
                        + "_proxy must be http://HOST:PORT or socks5://HOST:PORT. Write a password's punctuation as in a URL, such as %40 for @");
    }

    private boolean isExempt(URI address) {
        String host = "." + address.getHost().toLowerCase(Locale.ROOT);
        return Stream.of(variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+", -1))
                .anyMatch(entry -> entry.equals("*")
                        || Stream.of(host, host + ":" + address.getPort())
                                .anyMatch(name -> name.endsWith("." + entry.replaceFirst("^\\*?\\.", ""))));
    }

    private String variable(String name) {
        return environment
                .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
                .strip();
    }

    /** Answers the proxy, and never the server behind it. */
    private static final class ProxyLogin extends Authenticator {
        private final String[] login;

        ProxyLogin(String userInfo) {
            login = userInfo.split(":", 2);
        }

        @Override
        protected @Nullable PasswordAuthentication getPasswordAuthentication() {
            return getRequestorType() == RequestorType.PROXY
                    ? new PasswordAuthentication(login[0], (login.length > 1 ? login[1] : "").toCharArray())
                    : null;
        }
    }
}
