package io.beamsstream.cli;

import io.beamsstream.Internal;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The heading under which {@code --help} lists an option. On a class, it holds for each option that has none of its own. */
@Internal
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
public @interface OptionGroup {
    Heading value();

    /** In the order in which they are shown. An analysis's setting goes under its section's, or else under the model's. */
    @Internal
    enum Heading {
        GENERAL("Options"),
        OUTPUT("Output"),
        UNIVERSE("The simulated universe"),
        SURVEY("The simulated survey"),
        CONTAMINANTS("Simulated contaminants and classifier"),
        KAFKA("Kafka"),
        HTTP("HTTP and logs"),
        TABLE("Reading the table"),
        ALERTS("Alerts"),
        LIGHT_CURVES("Light curves"),
        SKY("Dust and hosts by position"),
        REDSHIFTS("Photometric redshifts"),
        MODEL("Model"),
        POPULATION("Population likelihood"),
        DISTANCES("Distances from SALT fits"),
        BIAS("Bias correction"),
        SYSTEMATICS("Systematics"),
        PROBES("Other probes"),
        SAMPLE("Sample and cuts"),
        COMPARISONS("Comparisons"),
        BLINDING("Blinding"),
        SAMPLER("Sampler"),
        STREAMING("Streaming");

        final String text;

        Heading(String text) {
            this.text = text;
        }
    }
}
