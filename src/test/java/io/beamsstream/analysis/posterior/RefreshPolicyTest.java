package io.beamsstream.analysis.posterior;

import static io.beamsstream.analysis.posterior.UpdateMode.BULK;
import static io.beamsstream.analysis.posterior.UpdateMode.CATCHING_UP;
import static io.beamsstream.analysis.posterior.UpdateMode.FINAL;
import static io.beamsstream.analysis.posterior.UpdateMode.LIVE;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.analysis.posterior.RefreshPolicy.Particles;
import io.beamsstream.analysis.posterior.RefreshPolicy.Timing;
import io.beamsstream.cli.Cli;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RefreshPolicyTest {
    private static final SamplerSpec SPEC = new SamplerSpec(SamplerSpec.Method.SMC, 2048, 1, 0, Duration.ofSeconds(60));
    private static final Particles FRESH = new Particles(2048, 2048, () -> 1);

    private long now;
    private final RefreshPolicy policy = policy("");

    @Test
    void aQuarterOfTheObjectsAndAtLeastAThousandMakeItDue() {
        policy.changed(999);
        assertThat(policy.timing(BULK, true, 2000, FRESH)).isEqualTo(Timing.NOT_YET);
        assertThat(policy.timing(FINAL, false, 2000, FRESH)).isEqualTo(Timing.NOW);

        policy.changed(1);
        assertThat(policy.timing(BULK, true, 2000, FRESH)).isEqualTo(Timing.NOW);
        assertThat(policy.timing(LIVE, true, 2000, FRESH)).isEqualTo(Timing.IN_BACKGROUND);
        assertThat(policy.timing(BULK, true, 4004, FRESH)).isEqualTo(Timing.NOT_YET);
    }

    @Test
    void timeMakesItDueOnlyAfterAChange() {
        now += Duration.ofSeconds(60).toNanos();
        assertThat(policy.isOverdue(2048)).isFalse();

        policy.changed(1);
        assertThat(policy.isOverdue(2048)).isTrue();

        policy.refreshed();
        assertThat(policy.isOverdue(2048)).isFalse();
    }

    @Test
    void aLiveStreamRefreshesEarlyButWaitsForWidenedParticles() {
        Particles worn = new Particles(2048, 1300, () -> 1);

        assertThat(policy.timing(LIVE, true, 2000, worn)).isEqualTo(Timing.IN_BACKGROUND);
        assertThat(policy.timing(BULK, true, 2000, worn)).isEqualTo(Timing.NOT_YET);
        assertThat(policy.timing(LIVE, true, 2000, new Particles(2048, 2000, () -> 1.11)))
                .isEqualTo(Timing.NOW);
    }

    @Test
    void aBacklogMakesDoWithFewerParticlesUnlessThereAreSeveralPeaks() {
        Particles few = new Particles(512, 512, () -> 1);

        assertThat(policy.particles(CATCHING_UP, 5000)).isEqualTo(512);
        assertThat(policy.essFloor(CATCHING_UP, 5000, false, false))
                .isLessThan(policy.essFloor(CATCHING_UP, 5000, true, false));
        assertThat(policy.essFloor(LIVE, 5000, false, true)).isLessThan(policy.essFloor(LIVE, 5000, false, false));
        assertThat(policy.timing(CATCHING_UP, true, 5000, few)).isEqualTo(Timing.NOT_YET);
        assertThat(policy.timing(LIVE, true, 5000, few)).isEqualTo(Timing.NOW);
        assertThat(policy("--populations 2").particles(CATCHING_UP, 5000)).isEqualTo(2048);
    }

    private RefreshPolicy policy(String options) {
        var model = AnalysisDefinition.of(Cli.analyses(options).get(0)).models().get(0);
        return new RefreshPolicy(SPEC, SamplingStrategy.of(model)::pilotParticles, true, () -> now);
    }
}
