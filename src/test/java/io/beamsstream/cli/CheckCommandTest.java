package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisDocument;
import io.beamsstream.analysis.AnalysisSettings;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.Sha256;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.testing.Engine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.Model.OptionSpec;

class CheckCommandTest {
    private static final String FILES = "src/test/resources/settings/";
    private static final String POPULATION = "--likelihood population --subsurvey deep=24";

    /** By option: a value of it, and after a bar whatever else it needs. */
    private static final Map<String, String> CHANGES = table("""
            --likelihood population --subsurvey deep=24
            --subsurvey deep=24.1 | %1$s --prior limit.deep=gaussian(24,0.5)
            --band-selection true | %1$s
            --typical-errors true | %1$s
            --cosmology flat-wcdm
            --spline-redshifts 0.1,0.5,1 | --cosmology spline
            --contaminant linear
            --populations 2
            --total-errors true
            --prior omega_m=gaussian(0.3,0.1)
            --systematic cal*
            --alpha 0.14
            --beta 3
            --mass-step 0.05
            --mass-split 9
            --peculiar-velocity 250
            --bias-table %2$sbias.csv
            --sample spectro | --contaminant none
            --min-p 0.5 | --sample cut
            --default-p 0.5
            --clip 5 | --sample cut
            --blind-confirmed true
            --min-z 0.02
            --max-z 1
            --cut x1>-3
            --probability-column PROB_SCONE
            --biascor src/test/resources/biascor-1.json | --likelihood population --subsurvey deep=24.3
            --bao %2$sbao_mean.txt
            --cmb true
            --blinding-key other | --blinding-key one
            --blinding-key-file %2$sbias.csv
            --particles 256
            """.formatted(POPULATION, FILES));

    private static final Map<String, String> CHANGES_NOTHING = table("""
            --seed 2
            --threads 1
            --compare-contaminants true | --prior a3=gaussian(0,1) --compared-forms cubic
            --compared-forms cubic
            --compare-samples true
            --analysis other
            --split red=c>0
            --split-by FIELD
            --title Mine
            --blinded true | --blinding-key one
            --refresh-every 10
            --refresh-interval 5
            """);

    @TempDir
    Path folder;

    @Test
    void everyOptionOfAnAnalysisChangesItsDigestOrIsKnownNotTo() {
        assertThat(CommandParser.of(new AnalysisOptions()).getCommandSpec().options())
                .map(OptionSpec::longestName)
                .as("give each new option an example")
                .allMatch(option -> CHANGES.containsKey(option) || CHANGES_NOTHING.containsKey(option));
        Set<String> digests = new HashSet<>();
        CHANGES.forEach((option, example) -> {
            String digest = digest(around(example), option, value(example));
            assertThat(digest).as(option).isNotEqualTo(digest(around(example)));
            assertThat(digests.add(digest)).as(option).isTrue();
        });
        CHANGES_NOTHING.forEach((option, example) -> assertThat(digest(around(example), option, value(example)))
                .as(option)
                .isEqualTo(digest(around(example))));
    }

    @Test
    void everyOptionIsInheritedAndMeansTheSameInAnAnalysisOrAFile() throws IOException {
        for (Setting<?> setting : AnalysisSettings.ALL) {
            String example = CHANGES.get(setting.flag());
            if (example != null) {
                String option = setting.flag() + " " + value(example);
                String digest = digest(around(example), option);
                Path file = Files.writeString(
                        folder.resolve("keys"), ("beams." + setting + "=" + value(example)).replace(" --", "\nbeams."));

                assertThat(digests(around(example), option, "--analysis heir"))
                        .as(option)
                        .containsExactly(digest, digest);
                assertThat(digests(around(example), List.of("--analysis", "own " + option))
                                .get(1))
                        .as(option)
                        .isEqualTo(digest);
                if (!around(example).contains(setting.flag())) {
                    assertThat(digest(around(example), "--config", file))
                            .as(option)
                            .isEqualTo(digest);
                }
            }
        }
    }

    /** A change of these would rebuild the posteriors of every deployment that upgrades, and end their histories. */
    @Test
    void digestsStayAsTheyAre() {
        assertThat(digest())
                .isEqualTo(Sha256.of("{\"particles\":2048,\"sampler\":\"smc\"}").substring(0, 16));
        assertThat(digest(POPULATION, "--cut x1>-3 --prior h0=fixed(70) --max-z 1 --typical-errors"))
                .isEqualTo(Sha256.of(
                                "{'cut':['x1>-3.0'],'likelihood':'population','max-z':1.0,'particles':2048,'prior':{'h0':'fixed(70.0)'},'sampler':'smc','subsurvey':{'deep':24.0},'typical-errors':true}"
                                        .replace('\'', '"'))
                        .substring(0, 16));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --cut x1>-3 --cut c<0.3             | --cut c<.30;x1>-3e0;c<0.3
            --cosmology LCDM --alpha 0.150      | --mass-step -0 --cmb false --systematic none
            --systematic a --systematic b       | --systematic b;a
            --prior h0=normal(70,1)             | --prior h0=fixed(1) --prior h0=gaussian(70.0,1)
            --sample spectro                    | --sample spectro --contaminant none --min-p 0.5
            """)
    void spellingsOfOneAnalysisHaveOneDigest(String one, String other) {
        assertThat(digest(one)).isEqualTo(digest(other));
    }

    @Test
    void anAnalysisDropsWhatItHasNoUseFor() {
        assertThat(digests(
                        "--cosmology flat-wcdm --prior w0=uniform(-2,0) --cmb --total-errors",
                        List.of("--analysis", "other --cosmology spline " + POPULATION)))
                .last()
                .isEqualTo(digest("--cosmology spline", POPULATION));
        assertThat(Cli.run("check --min-p 0.5").requireSuccess().err())
                .contains("--min-p has no effect on the analysis main");
    }

    @Test
    void aFileCountsByWhatItHolds() throws IOException {
        String rows = Files.readString(Path.of(FILES, "bias.csv"));
        Path file = Files.writeString(folder.resolve("moved.csv"), rows.replace("\n", "\r\n"));
        String digest = digest("--bias-table", FILES + "bias.csv");
        assertThat(digest("--bias-table", file)).isEqualTo(digest);

        Files.writeString(file, rows.replace("-0.06", "-0.07"));
        assertThat(digest("--bias-table", file)).isNotEqualTo(digest);
    }

    @Test
    void fitAndTheLibraryGiveTheSameDigest() throws Exception {
        Path table = Files.writeString(
                folder.resolve("mock.csv"), Cli.run("simulate --count 30").out());
        String options = "--cosmology flat-lcdm --contaminant none --cut z<1;z>0.02 --particles 128";
        AnalysisSpec spec = AnalysisSpec.of(
                "main", Map.of("cosmology", "flat-lcdm", "contaminant", "none", "cut", "z<1;z>0.02"), warning -> {});

        assertThat(Cli.run("fit --json", table, options).estimate().findValuesAsText("settingsDigest"))
                .containsExactly(digest(options), digest(options));
        assertThat(new AnalysisDocument(spec, Engine.sampler(128, 7)).digest()).isEqualTo(digest(options));
        assertThat(Cli.run("fit --json --sampler metropolis", table, options)
                        .estimate()
                        .path("settingsDigest")
                        .asText())
                .isNotEqualTo(digest(options));
    }

    @Test
    void itPrintsEverySettingButNoSecretAndConnectsToNothing() throws IOException {
        try (ServerSocketChannel peer =
                ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            int port = peer.socket().getLocalPort();
            Path keys = Files.writeString(folder.resolve("keys"), """
                    beams.token=hush-token
                    beams.blinding-key=hush-key
                    beams.source=a --topics a --profile rubin --registry http://127.0.0.1:%1$d --bootstrap-servers 127.0.0.1:%1$d
                    beams.kafka.security.protocol=SASL_PLAINTEXT
                    beams.kafka.sasl.mechanism=OAUTHBEARER
                    beams.kafka.sasl.oauthbearer.token.endpoint.url=http://127.0.0.1:%1$d/token
                    beams.kafka.sasl.login.callback.handler.class=org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler
                    beams.kafka.sasl.jaas.config=org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required clientId="a" clientSecret="hush-login";
                    """.formatted(port));

            // The port is taken, as it is by the replica that an upgrade will replace.
            Cli check =
                    Cli.run("check --max-z 1 --config", keys, "--port", port, "--bootstrap-servers 127.0.0.1:" + port);

            JsonNode settings = check.estimate().path("settings");
            assertThat(settings.at("/sample/max-z").asDouble()).isEqualTo(1);
            assertThat(settings.at("/cosmology/cosmology").asText()).isEqualTo("lcdm");
            assertThat(settings.at("/blinding/blinding-key").asText()).isEqualTo("hidden");
            assertThat(check.out() + check.err()).doesNotContain("hush", new Blinding("hush-key").id());
            peer.configureBlocking(false);
            assertThat(peer.accept()).isNull();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cosmology=flat-wcdmm                                       | is not one of
            cosmolgy=lcdm                                              | unknown key
            likelihood=population                                      | each subsurvey's depth
            band-selection=true                                        | applies only to --likelihood population
            analysis=raw --likelihood population --mass-step 0.1       | fits the step as gamma
            prior=w0=fixed(-1)                                         | the parameters of main are
            systematic=a=other.csv                                     | Give it to replay
            bias-table=absent.csv                                      | no such file
            particles=3                                                | particles must be
            threads=0                                                  | threads must be
            batch-size=0                                               | at least 1
            token=two words                                            | printable ASCII
            roles=adapt                                                | needs a --source
            source=a --topics a --profile absent                       | absent
            topic-prefix=a/b                                           | topic prefix
            unblind=true & blinding-key=k                              | remove one of them
            kafka.security.protocol=TLS                                | security.protocol
            kafka.security.protocol=SASL_SSL                           | JAAS
            kafka.security.protocol=SSL & kafka.ssl.truststore.location=absent.jks | absent.jks
            """)
    void itRefusesWhatServeRefuses(String keys, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("keys"), "beams." + keys.replace(" & ", "\nbeams."));

        Cli.run("check --config", file).requireRefusal(cause);
        Cli.serve("--config", file).requireRefusal(cause);
    }

    @Test
    void itRefusesAddressesThatCannotBe() {
        Cli.run("check --port 70000").requireRefusal("port must be");
        Cli.run("check --bootstrap-servers kafka").requireRefusal("HOST:PORT");
    }

    private static String digest(Object... options) {
        return digests(options).get(0);
    }

    private static List<String> digests(Object... options) {
        return Cli.run("check", Cli.words(options)).estimates().stream()
                .map(analysis -> analysis.path("settingsDigest").asText())
                .toList();
    }

    private static Map<String, String> table(String text) {
        return text.lines()
                .map(line -> line.split(" ", 2))
                .collect(Collectors.toMap(words -> words[0], words -> words[1]));
    }

    private static String value(String example) {
        return example.replaceFirst(" \\|.*", "");
    }

    private static String around(String example) {
        return example.replaceFirst("[^|]*\\|?", "");
    }
}
