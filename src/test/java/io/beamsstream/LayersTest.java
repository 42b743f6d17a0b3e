package io.beamsstream;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.implement;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import io.beamsstream.model.LikelihoodForm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

@AnalyzeClasses(packages = "io.beamsstream", importOptions = ImportOption.DoNotIncludeTests.class)
class LayersTest {
    private static final String[] EDGES = packages("cli", "web", "stream", "survey");
    private static final String[] ENGINES = packages("analysis", "simulation", "lightcurve");
    private static final String[] DOMAIN = packages("model", "catalog", "sky");
    private static final String[] FOUNDATIONS = packages("cosmology", "sampler");

    @ArchTest
    static final ArchRule EVERY_CLASS_HAS_A_LAYER = classes()
            .that()
            .resideOutsideOfPackage("io.beamsstream")
            .should()
            .resideInAnyPackage(join(EDGES, ENGINES, DOMAIN, FOUNDATIONS));

    @ArchTest
    static final ArchRule ENGINES_IMPORT_DOWNWARD = forbid(ENGINES, EDGES);

    @ArchTest
    static final ArchRule DOMAIN_IMPORTS_DOWNWARD = forbid(DOMAIN, join(EDGES, ENGINES));

    @ArchTest
    static final ArchRule FOUNDATIONS_IMPORT_DOWNWARD = forbid(FOUNDATIONS, join(EDGES, ENGINES, DOMAIN));

    @ArchTest
    static final ArchRule SAMPLER_KNOWS_NO_COSMOLOGY = forbid(packages("sampler"), packages("cosmology"));

    @ArchTest
    static final ArchRule NO_CYCLES =
            slices().matching("io.beamsstream.(*)..").should().beFreeOfCycles();

    /**
     * A package offers both its entry points and the types that its subpackages work on, so each of its classes has a place of
     * its own in the order: above a subpackage or below it, and never both.
     */
    @ArchTest
    static void noCyclePassesThroughASubpackage(JavaClasses classes) {
        Map<String, Set<String>> uses = new TreeMap<>();
        for (JavaClass user : classes) {
            for (Dependency dependency : user.getDirectDependenciesFromSelf()) {
                JavaClass used = dependency.getTargetClass().getBaseComponentType();
                if (classes.contain(used.getName()) && !unitOf(used).equals(unitOf(user))) {
                    uses.computeIfAbsent(unitOf(user), unused -> new TreeSet<>())
                            .add(unitOf(used));
                }
            }
        }

        assertThat(uses.keySet().stream()
                        .filter(unit -> unit.equals(unit.toLowerCase(Locale.ROOT)))
                        .flatMap(subpackage -> shortestCycle(subpackage, uses).stream()))
                .isEmpty();
    }

    /** Outside the model, a likelihood is known only by its form. */
    @ArchTest
    static final ArchRule NOTHING_LEANS_ON_ONE_LIKELIHOOD = noClasses()
            .that()
            .resideOutsideOfPackage("io.beamsstream.model..")
            .should()
            .dependOnClassesThat(resideInAnyPackage(packages("model.distance", "model.population"))
                    .and(not(implement(LikelihoodForm.class))));

    @ArchTest
    static void everyPackageSaysWhatBelongsInIt(JavaClasses classes) throws IOException {
        for (JavaPackage each : classes.getPackage("io.beamsstream").getSubpackagesInTree()) {
            Path folder = Path.of("src/main/java", each.getName().replace('.', '/'));
            assertThat(folder.resolve("package-info.java")).content().startsWith("/**");
        }
    }

    @ArchTest
    static final ArchRule FRAMEWORKS_STAY_AT_THE_EDGES = forbid(join(ENGINES, DOMAIN, FOUNDATIONS), new String[] {
        "io.quarkus..",
        "io.smallrye..",
        "io.micrometer..",
        "jakarta..",
        "org.eclipse.microprofile..",
        "org.apache.kafka..",
        "kafka..",
        "picocli..",
        "org.apache.avro.."
    });

    @ArchTest
    static final ArchRule ONLY_VECTOR_CLASSES_USE_THE_INCUBATOR = noClasses()
            .that()
            .haveNameNotMatching("io.beamsstream.model.\\w+.Vector\\w+")
            .should()
            .dependOnClassesThat()
            .resideInAPackage("jdk.incubator..");

    /** Its subpackage, or the class itself where it is in none. */
    private static String unitOf(JavaClass type) {
        boolean inSubpackage = type.getPackageName().matches("io.beamsstream.\\w+\\..+");
        return (inSubpackage ? type.getPackageName() : type.getName()).replace("io.beamsstream.", "");
    }

    private static Optional<String> shortestCycle(String start, Map<String, Set<String>> uses) {
        Map<String, String> paths = new HashMap<>(Map.of(start, start));
        for (Deque<String> queue = new ArrayDeque<>(List.of(start)); !queue.isEmpty(); ) {
            String unit = queue.remove();
            for (String next : uses.getOrDefault(unit, Set.of())) {
                String path = paths.get(unit) + " > " + next;
                if (next.equals(start)) {
                    return Optional.of(path);
                }
                if (paths.putIfAbsent(next, path) == null) {
                    queue.add(next);
                }
            }
        }
        return Optional.empty();
    }

    private static ArchRule forbid(String[] from, String[] to) {
        return noClasses()
                .that()
                .resideInAnyPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to);
    }

    private static String[] packages(String... names) {
        return Arrays.stream(names).map(name -> "io.beamsstream." + name + "..").toArray(String[]::new);
    }

    private static String[] join(String[]... groups) {
        return Stream.of(groups).flatMap(Arrays::stream).toArray(String[]::new);
    }
}
