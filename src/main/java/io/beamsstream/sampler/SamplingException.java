package io.beamsstream.sampler;

import io.beamsstream.Internal;

/** The model cannot be sampled with these data. The message says why, in words for users. */
@Internal
public final class SamplingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public SamplingException(String message) {
        super(message);
    }

    /** Any other kind of failure was unforeseen, and so is named too. */
    public static String reason(RuntimeException failure) {
        return failure instanceof SamplingException ? String.valueOf(failure.getMessage()) : failure.toString();
    }
}
