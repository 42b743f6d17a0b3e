package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;

/** Whether a posterior's particles stand for its objects. Those that do not are replaced at the end of the update. */
@Internal
public sealed interface ParticleState {
    /** They do. */
    record Current() implements ParticleState {}

    /** They have seen no object yet, so the first ones start them afresh. That does not count as a rebuild. */
    record Unbuilt() implements ParticleState {}

    /** They no longer do, for a reason that users are told. */
    record Stale(String reason) implements ParticleState {}
}
