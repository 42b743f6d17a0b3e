package io.beamsstream.model.distance;

import io.beamsstream.cli.Cli;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.HubbleDiagram;
import io.beamsstream.model.Supernova;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.testing.Detections;
import java.util.concurrent.TimeUnit;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** JMH timings on the default mock, with particles from its posterior. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelTimings {
    private static final int OBJECTS = 37_529;
    private static final int PARTICLES = 2048;

    @Param("1")
    public int threads;

    private Evaluator evaluator;
    private LogLikelihood all;
    private SmcSampler sampler;

    @Setup
    public void fit() {
        evaluator = new Evaluator(threads);
        BeamsModel model = Cli.analyses("").get(0).models().get(0);
        HubbleDiagram diagram = HubbleDiagram.of(Detections.simulate("--count " + OBJECTS).stream()
                .map(detection -> detection.measurement())
                .map(it -> Supernova.of(it.z(), it.z(), it.mu(), it.muErr() * it.muErr(), it.pIa()))
                .toList());
        all = evaluator.likelihood(model, diagram);
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        sampler = SmcSampler.fromPrior(model, PARTICLES / 4, random, (passes, acceptance, moved, nanos) -> {});
        for (int held = 0, next; held < OBJECTS; held = next) {
            next = Math.min(OBJECTS, 2 * held + 8);
            sampler.absorb(
                    evaluator.likelihood(model, HubbleDiagram.of(diagram.subList(0, held))),
                    evaluator.likelihood(model, HubbleDiagram.of(diagram.subList(held, next))),
                    Integer.MAX_VALUE,
                    random);
        }
        sampler.resizeAtNextRefresh(PARTICLES);
        sampler.refresh(all, random);
    }

    @TearDown
    public void close() {
        evaluator.close();
    }

    @Benchmark
    @OperationsPerInvocation(OBJECTS * PARTICLES)
    public double[] term() {
        return all.at(sampler.points());
    }

    /** The same one each time. */
    @Benchmark
    public SmcSampler refresh() {
        SmcSampler copy = sampler.copy((passes, acceptance, moved, nanos) -> {});
        copy.refresh(all, RandomSource.XO_SHI_RO_256_PP.create(2L));
        return copy;
    }
}
