package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;

/** A smooth curve that is added to μ(z), times a parameter. It costs the kernels nothing. */
@Internal
public record CurveTerm(Parameter amplitude, DistanceCurve shape) {}
