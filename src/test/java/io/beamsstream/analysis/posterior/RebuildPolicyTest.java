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
    void whereABuildCostsAboutOneRefreshNothingIsTempered() {
        RebuildPolicy fiftyParameters = new RebuildPolicy(new SamplingStrategy.Costs(0, 0.08));

        assertThat(fiftyParameters.refreshLimit(1000, false)).isZero();
        assertThat(fiftyParameters.causeBefore(80, 1000)).isEmpty();
        assertThat(fiftyParameters.causeBefore(81, 1000)).isPresent();
        assertThat(policy.refreshLimit(1000, false)).isPositive();
        assertThat(policy.causeBefore(1000, 1000)).isEmpty();
    }

    @Test
    void aBacklogThatIsNotTemperedIsBuiltWhenItHasDoubled() {
        RebuildPolicy fiftyParameters = new RebuildPolicy(new SamplingStrategy.Costs(0, 0.08));

        assertThat(fiftyParameters.putsOff(999, 1000)).isTrue();
        assertThat(fiftyParameters.putsOff(1000, 1000)).isFalse();
        assertThat(policy.putsOff(1, 1000)).isFalse();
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
