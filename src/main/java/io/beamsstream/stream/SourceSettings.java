package io.beamsstream.stream;

import io.beamsstream.survey.AlertDecoder;
import java.util.regex.Pattern;

/**
 * One stream of alerts.
 *
 * @param topics must match a topic's whole name
 * @param fromStart whether a group with no offsets yet reads all that the topics hold, and not just the last day
 */
public record SourceSettings(
        String name, KafkaAccess kafka, Pattern topics, String group, boolean fromStart, AlertDecoder decoder) {}
