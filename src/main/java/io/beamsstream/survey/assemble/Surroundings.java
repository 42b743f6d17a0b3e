package io.beamsstream.survey.assemble;

import io.beamsstream.sky.Position;
import io.beamsstream.survey.zones.Registration;
import io.beamsstream.survey.zones.ZoneAnswer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code assemble} keeps beside an object's observations. It has a store of its own, so that an answer from a zone does not
 * rewrite a light curve. The components' names are part of the stored format.
 *
 * @param registration what it last told its zones; null if it has no position
 * @param answers the last from each of those zones
 * @param askAgain when a timer will ask the zones again, in ms by the clock; 0 if no answer is awaited
 * @param listing a hash of its last message on the waiting topic; 0 if it has none there
 * @param settings a hash of those under which it was last looked at
 */
record Surroundings(
        @Nullable Registration registration, List<ZoneAnswer> answers, long askAgain, int listing, int settings) {
    static final Surroundings NONE = new Surroundings(null, List.of(), 0, 0, 0);

    /** In arcseconds. Positions scatter from one alert to the next, and an answer about a close one serves until the next comes. */
    private static final double SCATTER = 1;

    Surroundings {
        answers = List.copyOf(answers);
    }

    /** Whether every zone that it reaches has answered about that place. The answers of only some could give a wrong host. */
    boolean areKnownAt(Position position) {
        return registration != null
                && answers.stream()
                                .filter(answer -> answer.position().arcsecondsTo(position) < SCATTER)
                                .count()
                        == registration.zones().size();
    }

    Surroundings registered(@Nullable Registration next) {
        List<Integer> zones = next == null ? List.of() : next.zones();
        return new Surroundings(
                next,
                answers.stream().filter(answer -> zones.contains(answer.zone())).toList(),
                askAgain,
                listing,
                settings);
    }

    /** An answer about an earlier position is passed over. */
    Surroundings with(ZoneAnswer answer) {
        if (registration == null
                || !registration.position().equals(answer.position())
                || !registration.zones().contains(answer.zone())) {
            return this;
        }
        return new Surroundings(
                registration,
                Stream.concat(answers.stream().filter(other -> other.zone() != answer.zone()), Stream.of(answer))
                        .sorted(Comparator.comparingInt(ZoneAnswer::zone))
                        .toList(),
                askAgain,
                listing,
                settings);
    }

    Surroundings askingAgainAt(long time) {
        return new Surroundings(registration, answers, time, listing, settings);
    }

    Surroundings listedAs(int hash) {
        return new Surroundings(registration, answers, askAgain, hash, settings);
    }

    Surroundings under(int hash) {
        return new Surroundings(registration, answers, askAgain, listing, hash);
    }

    /** The best object of another survey that stands for this one, if any does. */
    Optional<Registration.Claim> displacing(Registration.Claim own) {
        return answers.stream()
                .flatMap(answer -> answer.twins().stream())
                .filter(twin -> twin.displaces(own))
                .min(Comparator.comparingDouble(Registration.Claim::distanceError));
    }
}
