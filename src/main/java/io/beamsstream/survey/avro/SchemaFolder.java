package io.beamsstream.survey.avro;

import io.beamsstream.Internal;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** The schemas under a folder: {@code .avsc} files, which may refer to each other, and those inside {@code .avro} files. */
@Internal
public final class SchemaFolder {
    public static final SchemaFolder EMPTY = new SchemaFolder();

    private final Map<String, Schema> byFullName = new TreeMap<>();
    private final Map<String, Schema> byFileName = new HashMap<>();

    private SchemaFolder() {}

    public static SchemaFolder read(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException(folder + ": there is no such schema folder");
        }
        List<Path> pending;
        try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            pending = new ArrayList<>(
                    files.filter(file -> file.toString().matches(".*\\.(avsc|avro)") && Files.isRegularFile(file))
                            .sorted()
                            .toList());
        }
        SchemaFolder schemas = new SchemaFolder();
        // A file can be parsed only after those that it refers to.
        Map<Path, String> faults = new TreeMap<>();
        while (pending.removeIf(file -> schemas.add(file, faults))) {
            faults.clear();
        }
        if (!faults.isEmpty()) {
            Map.Entry<Path, String> first = faults.entrySet().iterator().next();
            throw new IllegalArgumentException(first.getKey() + ": " + first.getValue());
        }
        return schemas;
    }

    /** The schema in the file {@code NAME.avsc}, or else the one with this full name. */
    public @Nullable Schema find(String name) {
        return byFileName.getOrDefault(name + ".avsc", byFullName.get(name));
    }

    /** The records that have any of these fields, and so might be a whole message. */
    public List<Schema> recordsWith(Projection wanted) {
        return byFullName.values().stream()
                .filter(schema -> schema.getType() == Schema.Type.RECORD)
                .filter(schema -> schema.getFields().stream().anyMatch(field -> wanted.child(field.name()) != null))
                .toList();
    }

    private boolean add(Path file, Map<Path, String> faults) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            boolean container = AvroContainer.isOne(bytes);
            if (container || file.toString().endsWith(".avsc")) {
                Schema schema = container
                        ? SchemaTexts.cached(new AvroContainer(bytes).schemaText)
                        : parse(Files.readString(file).replace("\uFEFF", ""));
                byFullName.putIfAbsent(schema.getFullName(), schema);
                byFileName.put(String.valueOf(file.getFileName()), schema);
            }
            return true;
        } catch (IOException e) {
            faults.put(file, String.valueOf(e.getMessage()));
            return false;
        }
    }

    private Schema parse(String text) throws IOException {
        try {
            return SchemaTexts.parse(text, List.of());
        } catch (IOException refersToOthers) {
            return SchemaTexts.parse(text, byFullName.values());
        }
    }
}
