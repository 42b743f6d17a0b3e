package io.beamsstream.analysis.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RebuildPolicyTest {
    private final RebuildPolicy policy = new RebuildPolicy(PriorStrategy.COSTS);

    @Test
    void aSmallCatalogueIsRebuiltAsItGrowsFourfold() {
        policy.built(1000, 0);
        assertThat(policy.causeAt(3999)).isEmpty();
        assertThat(policy.causeAt(4000)).contains("the catalogue grew fourfold");

        policy.built(5000, 0);
        assertThat(policy.causeAt(1_000_000)).isEmpty();
    }

    @Test
    void aBuildFromTheModeReplacesAChangeThatWouldTakeSeveralRefreshes() {
        RebuildPolicy fiftyParameters = new RebuildPolicy(new SamplingStrategy.Costs(70, 4, 1400, true));

        assertThat(fiftyParameters.causeBefore(50, 1000)).isEmpty();
        assertThat(fiftyParameters.causeBefore(60, 1000)).isPresent();
        assertThat(policy.causeBefore(1000, 1000)).isEmpty();
    }

    @Test
    void removalsCountUntilTheNextBuild() {
        policy.built(1000, 0);
        policy.removals = 501;
        assertThat(policy.causeAt(1000)).contains("over half of the objects were revised or removed");

        policy.built(1000, 0);
        assertThat(policy.causeAt(1000)).isEmpty();
    }

    @Test
    void forcedWorkIsWeighedAgainstWhatABuildCosts() {
        policy.built(1000, 100 * 1000);
        policy.forcedWork = 250 * 1000;
        assertThat(policy.causeAt(1000)).isEmpty();

        policy.forcedWork++;
        assertThat(policy.causeAt(1000)).contains("the stream's order kept moving the posterior");
    }
}
