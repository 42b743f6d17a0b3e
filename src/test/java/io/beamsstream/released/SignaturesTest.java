package io.beamsstream.released;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.beamsstream.Internal;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SignaturesTest {
    private static final List<String> OFFERED = offered();

    @Test
    void everyReleasedSignatureIsStillOffered() throws IOException {
        Released.assertStillOffered("signatures", OFFERED);
    }

    @Test
    void nothingIsOfferedByAccident() throws IOException {
        assertThat(OFFERED)
                .as("mark it @Internal, or add it to released/signatures.txt and keep it for ever")
                .isSubsetOf(Released.lines("signatures"));
    }

    static List<String> offered() {
        return new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.beamsstream").stream()
                        .map(JavaClass::reflect)
                        .filter(SignaturesTest::isOffered)
                        .flatMap(SignaturesTest::signatures)
                        .sorted()
                        .toList();
    }

    private static boolean isOffered(Class<?> type) {
        return type == null
                || (Modifier.isPublic(type.getModifiers())
                        && type != Internal.class
                        && !type.isAnnotationPresent(Internal.class)
                        && isOffered(type.getEnclosingClass()));
    }

    private static Stream<String> signatures(Class<?> type) {
        Stream<String> supertypes = Stream.concat(
                        Stream.of(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .filter(Objects::nonNull)
                .filter(parent -> parent != Object.class)
                .filter(parent -> !(parent instanceof Class<?> plain && plain.isAnnotationPresent(Internal.class)))
                .map(parent -> type.getName() + " is a " + parent.getTypeName());
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                .filter(member -> !((AnnotatedElement) member).isAnnotationPresent(Internal.class))
                .map(member -> member instanceof Field field
                        ? field.toGenericString()
                        : ((Executable) member).toGenericString());
        return Stream.of(Stream.of(type.toGenericString()), supertypes, members)
                .flatMap(lines -> lines)
                .map(line -> line.replace("synchronized ", "").replace("io.beamsstream.", ""));
    }
}
