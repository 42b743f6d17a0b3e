package io.beamsstream.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes the licences of the jars that are shipped. The build runs it with CycloneDX's library on the class path, which has
 * the SPDX texts. It fails if a jar has no licence whose text it can give.
 */
public final class ThirdPartyNotice {
    /** For the POMs whose own names CycloneDX does not know. */
    private static final Map<String, String> SPDX_IDS =
            Map.of("GNU LGPLv3", "LGPL-3.0-only", "Go License", "BSD-3-Clause");

    private static final Pattern OWN_NOTICE = Pattern.compile(
            "(?i)(?!.*\\.(class|properties|xml)$)(.*/)?[^/]*(licen[cs]e|notice|copying)[^/]*|META-INF/licenses/.*[^/]");

    private static final String HEADING = """
            Third-party libraries in beams-stream

            Each library is an unmodified jar under lib/lib, which you may replace with another build under the same file name.
            Reports and pages of light curves also hold a copy of D3. The source of each library is at its address below, and
            on Maven Central under the same coordinates. The file bom.json describes them as a CycloneDX bill of materials.
            """;

    private final StringBuilder libraries = new StringBuilder();
    private final Set<String> licences = new TreeSet<>();

    /** The jars that carry each text. */
    private final Map<String, Set<String>> notices = new LinkedHashMap<>();

    private ThirdPartyNotice() {}

    /** The arguments are the bill of materials, the folder of jars, and the file to write. */
    public static void main(String[] arguments) throws IOException {
        JsonNode components =
                new JsonMapper().readTree(Path.of(arguments[0]).toFile()).path("components");
        ThirdPartyNotice notice = new ThirdPartyNotice();
        try (Stream<Path> files = Files.walk(Path.of(arguments[1]))) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                notice.add(jar, componentOf(jar.getFileName().toString(), components));
            }
        }
        Files.writeString(Path.of(arguments[2]), notice.text());
    }

    private static JsonNode componentOf(String jar, JsonNode components) {
        for (JsonNode component : components) {
            if (jar.startsWith("%s.%s-%s"
                    .formatted(
                            component.path("group").asText(),
                            component.path("name").asText(),
                            component.path("version").asText()))) {
                return component;
            }
        }
        throw new IllegalStateException(jar + " is not in the bill of materials");
    }

    private void add(Path jar, JsonNode component) throws IOException {
        List<String> names = new ArrayList<>();
        boolean hasText = false;
        for (JsonNode licence : component.findValues("license")) {
            String name = licence.path("id").asText(licence.path("name").asText());
            String id = SPDX_IDS.getOrDefault(name, name);
            names.add(id);
            if (ThirdPartyNotice.class.getClassLoader().getResource(resourceOf(id)) != null) {
                licences.add(id);
                hasText = true;
            }
        }
        if (!hasText) {
            throw new IllegalStateException(
                    jar + " has no licence with a known text. Add the SPDX id of one of " + names);
        }
        libraries.append("%s\n    Licence: %s\n".formatted(jar.getFileName(), String.join("; ", names)));
        if (component.has("publisher")) {
            libraries
                    .append("    By: ")
                    .append(component.path("publisher").asText())
                    .append('\n');
        }
        for (JsonNode reference : component.path("externalReferences")) {
            if (reference.path("type").asText().equals("vcs")) {
                libraries
                        .append("    Source: ")
                        .append(reference.path("url").asText())
                        .append('\n');
            }
        }
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (OWN_NOTICE.matcher(entry.getName()).matches()) {
                    notices.computeIfAbsent(read(zip.getInputStream(entry)), text -> new TreeSet<>())
                            .add(jar.getFileName().toString());
                }
            }
        }
    }

    private String text() throws IOException {
        StringBuilder text = new StringBuilder(HEADING).append('\n').append(libraries);
        for (String id : licences) {
            text.append(section(
                    "The licence " + id,
                    read(ThirdPartyNotice.class.getClassLoader().getResourceAsStream(resourceOf(id)))));
        }
        notices.forEach((notice, jars) -> text.append(section("From " + String.join("\nand ", jars), notice)));
        return text.toString();
    }

    private static String section(String title, String body) {
        return "\n%s\n%s\n%1$s\n\n%s\n".formatted("=".repeat(100), title, body);
    }

    private static String resourceOf(String id) {
        return "licenses/" + id + ".txt";
    }

    private static String read(InputStream stream) throws IOException {
        try (stream) {
            return new String(stream.readAllBytes(), UTF_8)
                    .replace("\r\n", "\n")
                    .strip();
        }
    }
}
