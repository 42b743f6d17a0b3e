package io.beamsstream.stream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Agreement;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportIT {
    private static final String MODEL = "--cosmology flat-lcdm --contaminant linear --cut quality>0";

    /** A table reader would strip the first id, refuse the second, and take zHD and X1 for other fields. */
    private static final List<String> AWKWARD = List.of(
            "{'id':' Zoë,=1','survey':'a/b','z':0.2,'zHD':0.9,'mu':40,'muErr':0.1,'pIa':0.9,'quality':1}",
            "{'id':'1.5E+10','z':0.3,'confirmed':'Ia','quality':1,'x1':7,'X1':8,'salt':{'x0':4e-5,'x0Err':1e-6,'x1':1,'x1Err':0.2,'c':0.1,'cErr':0.03}}",
            "{'id':'revised','revision':3,'z':0.2,'mu':40,'muErr':0.1,'pIa':0.9,'quality':1,'shifts':{'lowz':{'mu':0.02}}}",
            "{'id':'gone','revision':5,'retracted':true}");

    @AutoClose
    private final Deployment original = new Deployment();

    @AutoClose
    private final Deployment restored = new Deployment();

    @Test
    void aFitOfTheExportGivesTheServicesEstimateAndAReplayRestoresIt(@TempDir Path folder) throws Exception {
        export(original).requireRefusal("there is no topic " + original.topic("state"));
        original.send(Detections.simulate("--count 1500").stream()
                .map(each -> Detections.edit(
                        each, json -> json.put("quality", each.object().id().endsWith("7") ? 0 : 1)))
                .toList());
        original.send(
                null, AWKWARD.get(2).replace("'revision':3", "'revision':2").replace("40", "45"));
        AWKWARD.forEach(message -> original.send(null, message));
        RunningService service = original.serve(MODEL);
        JsonNode estimate = service.awaitMessages(original.flush());

        Cli export = export(original).requireSuccess();
        service.close();
        Path file = Files.writeString(folder.resolve("catalogue.jsonl"), export.out());

        assertThat(export.err()).contains("Exported 1504 objects");
        assertThat(detections(export))
                .containsAll(AWKWARD.stream().map(Detections::parse).toList());
        JsonNode fitted = Cli.run("fit --json", file, MODEL).estimate();
        Agreement.assertAgrees(fitted, estimate);
        assertThat(fitted.path("cut")).isEqualTo(estimate.path("cut"));

        Cli.run("replay", file, restored.options()).requireSuccess();
        restored.serve(MODEL).awaitMessages(1504);
        assertThat(detections(export(restored).requireSuccess())).isEqualTo(detections(export));
    }

    private static Cli export(Deployment deployment) {
        return Cli.run("export", deployment.options());
    }

    private static Set<Detection> detections(Cli export) {
        return export.out().lines().map(Detections::parse).collect(Collectors.toSet());
    }
}
