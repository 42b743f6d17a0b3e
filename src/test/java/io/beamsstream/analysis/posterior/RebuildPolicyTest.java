package io.beamsstream.analysis.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.analysis.posterior.ParticleState.Current;
import io.beamsstream.analysis.posterior.ParticleState.Stale;
import org.junit.jupiter.api.Test;

class RebuildPolicyTest {
    private final RebuildPolicy policy = new RebuildPolicy(0);

    @Test
    void aSmallCatalogueIsRebuiltAsItGrowsFourfold() {
        policy.built(1000, 0);
        assertThat(policy.stateAt(3999)).isEqualTo(new Current());
        assertThat(policy.stateAt(4000)).isEqualTo(new Stale("the catalogue grew fourfold"));

        policy.built(5000, 0);
        assertThat(policy.stateAt(1_000_000)).isEqualTo(new Current());
    }

    @Test
    void aBuildFromTheModeReplacesAChangeThatWouldTakeSeveralRefreshes() {
        RebuildPolicy fiftyParameters = new RebuildPolicy(50);

        assertThat(fiftyParameters.stateBefore(50, 1000)).isEqualTo(new Current());
        assertThat(fiftyParameters.stateBefore(60, 1000)).isInstanceOf(Stale.class);
        assertThat(policy.stateBefore(1000, 1000)).isEqualTo(new Current());
    }

    @Test
    void removalsCountUntilTheNextBuild() {
        policy.built(1000, 0);
        policy.removals = 501;
        assertThat(policy.stateAt(1000)).isEqualTo(new Stale("over half of the objects were revised or removed"));

        policy.built(1000, 0);
        assertThat(policy.stateAt(1000)).isEqualTo(new Current());
    }

    @Test
    void forcedWorkIsWeighedAgainstWhatABuildCosts() {
        policy.built(1000, 100 * 1000);
        policy.forcedWork = 250 * 1000;
        assertThat(policy.stateAt(1000)).isEqualTo(new Current());

        policy.forcedWork++;
        assertThat(policy.stateAt(1000)).isEqualTo(new Stale("the stream's order kept moving the posterior"));
    }
}
