package io.beamsstream.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.RunningService;
import java.util.List;
import org.junit.jupiter.api.Test;

class MetricsIT {
    @Test
    void everyReleasedMetricIsStillThereWithItsLabels() throws Exception {
        try (Deployment deployment = new Deployment()) {
            RunningService service = deployment
                    .serve("--particles 128", List.of("--source", "a --topics none --profile lasair"))
                    .awaitReady();
            deployment.send("used", "{'id':'used','z':0.3,'mu':41,'muErr':0.1,'pIa':0.9}");
            deployment.send("cut", "{'id':'cut','z':0.001,'mu':28,'muErr':0.1,'pIa':0.9}");
            service.awaitMessages(2);

            await().atMost(BeamsProcess.PATIENCE)
                    .untilAsserted(() -> assertThat(service.get("/q/metrics")
                                    .body()
                                    .lines()
                                    .map(line -> line.replaceAll("=\"[^\"]*\"| \\S+$", "")))
                            .containsAll(Released.lines("metrics")));
        }
    }
}
