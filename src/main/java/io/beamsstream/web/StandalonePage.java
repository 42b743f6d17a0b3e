package io.beamsstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;
import java.util.regex.Pattern;

/** One HTML file with its scripts, style and data all inside it. */
final class StandalonePage {
    private static final String SITE = "/META-INF/resources/";
    private static final String D3 = "webjars/d3/7.9.0/dist/d3.min.js";
    private static final Pattern IMPORT = Pattern.compile("from '\\./(\\w+\\.js)'");

    private StandalonePage() {}

    /** The name is that of its template, and of its first script. */
    static String of(String name, JsonNode data) throws IOException {
        ObjectNode importMap = JsonNodeFactory.instance.objectNode();
        ObjectNode modules = importMap.putObject("imports");
        addModule(name + ".js", modules);
        // With no '<' in it, no id can end the element that holds the data.
        String contents = """
        <link rel="stylesheet" href="%s">
        <script id="data" type="application/json">%s</script>
        <script type="importmap">%s</script>
        <script src="%s"></script>
        <script type="module" src="%s"></script>""".formatted(
                        asUrl("text/css", resource(SITE + "dashboard/style.css")),
                        data.toString().replace("<", "\\u003c"),
                        importMap,
                        asUrl("text/javascript", resource(SITE + D3)),
                        modules.path(name + ".js").asText());
        return resource("/" + name + ".html")
                .replace("{{hash}}", policyHash(importMap.toString()))
                .replace("{{contents}}", contents);
    }

    /** A module in a data URL has no folder, so it imports the others by name, through the import map. */
    private static void addModule(String name, ObjectNode modules) throws IOException {
        if (!modules.has(name)) {
            String source = resource(SITE + "dashboard/" + name);
            modules.put(name, asUrl("text/javascript", IMPORT.matcher(source).replaceAll("from '$1'")));
            for (String imported : IMPORT.matcher(source)
                    .results()
                    .map(match -> match.group(1))
                    .toList()) {
                addModule(imported, modules);
            }
        }
    }

    private static String asUrl(String type, String text) {
        return "data:" + type + ";charset=utf-8;base64," + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
    }

    /** By which the page's content security policy lets one inline script through. */
    private static String policyHash(String script) {
        try {
            return "sha256-"
                    + Base64.getEncoder()
                            .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException everyJvmHasIt) {
            throw new IllegalStateException(everyJvmHasIt);
        }
    }

    private static String resource(String name) throws IOException {
        try (InputStream input = Objects.requireNonNull(StandalonePage.class.getResourceAsStream(name), name)) {
            return new String(input.readAllBytes(), UTF_8);
        }
    }
}
