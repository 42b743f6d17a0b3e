package io.beamsstream;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

@AnalyzeClasses(packages = "io.beamsstream", importOptions = ImportOption.DoNotIncludeTests.class)
class LayersTest {
    private static final String[] EDGES = packages("cli", "web", "stream", "survey");
    private static final String[] ENGINES = packages("analysis", "simulation", "lightcurve");
    private static final String[] DOMAIN = packages("model", "catalog");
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

    /** A package's face and its parts use each other, but the parts have an order among themselves. */
    @ArchTest
    static final ArchRule NO_CYCLES_AMONG_PARTS =
            slices().matching("io.beamsstream.(*).(*)").should().beFreeOfCycles();

    /** Neither the engine nor anything above it may lean on one likelihood. AnalysisDefinition alone chooses it. */
    @ArchTest
    static final ArchRule ONE_CLASS_CHOOSES_THE_LIKELIHOOD = noClasses()
            .that()
            .resideOutsideOfPackage("io.beamsstream.model..")
            .and()
            .doNotHaveSimpleName("AnalysisDefinition")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(packages("model.distance", "model.population"));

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
