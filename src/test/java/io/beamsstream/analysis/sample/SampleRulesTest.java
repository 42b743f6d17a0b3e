package io.beamsstream.analysis.sample;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.cli.Cli;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.Supernova;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleRulesTest {
    private static final String SALT = "'salt':{'x0':1e-5,'x0Err':0,'x1':1,'x1Err':0.5,'c':0.1,'cErr':0.02}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                               | 'z':0.01,'pIa':1                  | redshift
            ``                               | 'z':3,'pIa':1                     |
            ``                               | 'z':3.001,'pIa':1                 | redshift
            ``                               | 'z':0.2                           | no probability
            --contaminant none               | 'z':0.2                           |
            --sample spectro                 | 'z':0.2,'pIa':1                   | not confirmed Ia
            --sample spectro                 | 'z':0.2,'confirmed':'Ia'          |
            --sample cut                     | 'z':0.2,'pIa':0.9                 | probability
            --sample cut                     | 'z':0.2,'pIa':0.91                |
            --sample cut                     | 'z':0.2,'pIa':0.1,'confirmed':'Ia'|
            --sample cut                     | 'z':0.2,'pIa':1,'confirmed':'non-Ia' | probability
            --sample cut --blind-confirmed   | 'z':0.2,'pIa':0.1,'confirmed':'Ia'| probability
            --blind-confirmed                | 'z':0.2,'confirmed':'Ia'          | no probability
            --cut FITPROB>0.01               | 'z':0.2,'pIa':1,'fitProb':0.01    | FITPROB>0.01
            --cut FITPROB>=0.01              | 'z':0.2,'pIa':1,'fitProb':0.01    |
            --cut DELTA>-0.4 --cut chi2<1.8  | 'z':0.2,'pIa':1,'DELTA':0,'chi2':2| chi2<1.8
            --cut DELTA>-0.4                 | 'z':0.2,'pIa':1,'DELTA':-9        | no DELTA
            --cut muErr<0.05                 | 'z':0.2,'pIa':1                   | muErr<0.05
            """)
    void cutsNameTheFirstThatFails(String options, String fields, String cut) {
        Detection detection = Detections.parse("{'id':1,'mu':40,'muErr':9," + fields + "}");

        assertThat(Cli.analyses(options).get(0).cuts().apply(detection.measurement()))
                .isEqualTo(cut);
    }

    @Test
    void redshiftErrorsAddToTheVarianceUnlessErrorsAreTotal() {
        String object = "{'id':1,'z':0.05,'zErr':0.002,'mu':37,'muErr':0.1,'pIa':1}";
        double slope = 5 / Math.log(10) * 1.05 / (0.05 * 1.025);

        assertThat(place("", object).variance())
                .isCloseTo(0.01 + slope * slope * (4e-6 + Math.pow(300 / 299_792.458, 2)), within(1e-12));
        assertThat(place("--total-errors", object).variance()).isCloseTo(0.01, within(1e-12));
    }

    @Test
    void saltFitsBecomeDistancesWithAnOptionalMassStep() {
        double tripp = 10.635 + 12.5 + 0.15 - 0.31 + 19.36;
        String object = "{'id':1,'z':0.5,'pIa':1,'hostLogMass':%s," + SALT + "}";

        assertThat(modulus(place("", object.replace("%s", "11")))).isCloseTo(tripp, within(1e-9));
        assertThat(modulus(place("--mass-step 0.06", object.replace("%s", "11"))))
                .isCloseTo(tripp + 0.03, within(1e-9));
        assertThat(modulus(place("--mass-step 0.06", object.replace("%s", "9"))))
                .isCloseTo(tripp - 0.03, within(1e-9));
        assertThat(modulus(place("--mass-step 0.06", object.replace("%s", "-9"))))
                .isCloseTo(tripp, within(1e-9));
        assertThat(place("--total-errors", object.replace("%s", "9")).variance())
                .isCloseTo(0.075 * 0.075 + 0.062 * 0.062, within(1e-12));
    }

    @Test
    void theBiasTableServesObjectsWithNoBiasOfTheirOwn(@TempDir Path folder) throws Exception {
        List<Object> options = List.of(
                "--bias-table",
                Files.writeString(folder.resolve("bias.csv"), "survey,z,Δmu\nDES,0.2,0.0\nDES,0.6,-0.08\n"));
        List<String> objects = List.of(
                "{'id':1,'survey':'des','z':0.5,'mu':42,'muErr':0.1,'pIa':1}",
                "{'id':2,'survey':'DES','z':0.9,'mu':42,'muErr':0.1,'pIa':1}",
                "{'id':3,'survey':'DES','z':0.5,'mu':42,'muErr':0.1,'pIa':1,'muBias':0.01}",
                "{'id':4,'survey':'PS1','z':0.5,'mu':42,'muErr':0.1,'pIa':1}");

        assertThat(objects.stream()
                        .mapToDouble(object -> modulus(place(options, object)))
                        .toArray())
                .containsExactly(new double[] {42.06, 42.08, 41.99, 42}, within(1e-9));
        JsonNode estimate = Engine.of(options, Engine.sampler(128, 1))
                .fit(objects.stream().map(Detections::parse).toList())
                .estimate();
        assertThat(estimate.path("biasCorrection"))
                .hasToString("{\"applied\":\"some\",\"objects\":3,\"by\":[\"muBias\"]}");
    }

    @Test
    void clippingRemovesFarContaminantsAndNoIaWhateverTheOrder() {
        String options = "--sample cut --clip 5 --cosmology flat-lcdm";
        List<Detection> survey = Detections.simulate("--count 4000 --offset 3 --sigma-non-ia 0.2 --p-power 4");
        long passingIa = survey.stream()
                .map(Detection::measurement)
                .filter(object -> rules(options).failedCut(new ObjectId("", ""), object) == null
                        && object.valueOf("trueIa") == 1
                        && object.z() > 0.03)
                .count();

        Engine streamed =
                Engine.of(options, Engine.sampler(256, 1)).stream(survey, 37).fit(List.of());
        JsonNode batch = Engine.of(options, Engine.sampler(256, 1)).fit(survey).estimate();

        assertThat(streamed.estimate().path("cut")).isEqualTo(batch.path("cut"));
        assertThat(number(batch, "/cut/clipped")).isGreaterThan(30);
        assertThat(number(batch, "/n")).isGreaterThanOrEqualTo((double) passingIa);
    }

    private static SampleRules<?> rules(Object options) {
        return AnalysisDefinition.of(Cli.analyses(options).get(0)).rules();
    }

    private static Supernova place(Object options, String json) {
        Detection detection = Detections.parse(json);
        return rules(options).place(detection.object().survey(), detection.measurement());
    }

    private static double modulus(Supernova supernova) {
        return supernova.excess() + Cosmology.hubbleLawModulus(supernova.z(), supernova.z());
    }
}
