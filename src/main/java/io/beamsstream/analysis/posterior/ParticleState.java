package io.beamsstream.analysis.posterior;

import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.SmcSampler;

/**
 * How a posterior's particles stand to its objects. A cause is the reason for a rebuild, as users are told it. It is empty for
 * work that does not count as one.
 */
sealed interface ParticleState<T extends FittedObject> {
    /** The state after a change that is about to be made to the objects {@code held}, and that the particles do not take in. */
    ParticleState<T> missing(ObjectColumns<T> held, ObjectColumns<T> added, ObjectColumns<T> removed);

    /** The state once only new particles will do. */
    ParticleState<T> givenUp(String cause);

    default String cause() {
        return "";
    }

    /** There are no particles, and so there is nothing to publish. */
    record Unbuilt<T extends FittedObject>(@Override String cause) implements ParticleState<T> {
        @Override
        public ParticleState<T> missing(ObjectColumns<T> held, ObjectColumns<T> added, ObjectColumns<T> removed) {
            return this;
        }

        @Override
        public ParticleState<T> givenUp(String later) {
            return this;
        }
    }

    /** The particles are a true posterior of so many objects, and lack so many later changes. */
    sealed interface Built<T extends FittedObject> extends ParticleState<T> {
        SmcSampler sampler();

        int objects();

        int lag();

        @Override
        default ParticleState<T> givenUp(String cause) {
            return new Stale<>(sampler(), objects(), lag(), cause);
        }
    }

    /** They follow every change. */
    record Current<T extends FittedObject>(
            @Override SmcSampler sampler, @Override int objects) implements Built<T> {
        @Override
        public int lag() {
            return 0;
        }

        @Override
        public ParticleState<T> missing(ObjectColumns<T> held, ObjectColumns<T> added, ObjectColumns<T> removed) {
            return new Behind<>(sampler, new PendingChanges<>(held, Double.POSITIVE_INFINITY))
                    .missing(held, added, removed);
        }
    }

    /** They have missed changes, which are kept so that a job can take them in. */
    record Behind<T extends FittedObject>(@Override SmcSampler sampler, PendingChanges<T> missed) implements Built<T> {
        @Override
        public int objects() {
            return missed.before.size();
        }

        @Override
        public int lag() {
            return missed.count;
        }

        @Override
        public ParticleState<T> missing(ObjectColumns<T> held, ObjectColumns<T> added, ObjectColumns<T> removed) {
            missed.add(added, removed);
            return this;
        }
    }

    /** They only stand in until a job replaces them. */
    record Stale<T extends FittedObject>(
            @Override SmcSampler sampler,
            @Override int objects,
            @Override int lag,
            @Override String cause) implements Built<T> {
        @Override
        public ParticleState<T> missing(ObjectColumns<T> held, ObjectColumns<T> added, ObjectColumns<T> removed) {
            return new Stale<>(sampler, objects, lag + Math.max(added.size(), removed.size()), cause);
        }
    }
}
