package io.beamsstream.sky.dust;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A map's values, in a temporary file and not in the heap: Planck's map has fifty million. */
final class Pixels {
    private final FloatBuffer values;

    /** None has a value yet. */
    Pixels(int count) throws IOException {
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("beams-dust", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            values = file.map(FileChannel.MapMode.READ_WRITE, 0, (long) Float.BYTES * count)
                    .asFloatBuffer();
        }
    }

    void set(int pixel, double value) {
        values.put(pixel, (float) value);
    }

    /** No real line of sight is free of dust, so a zero marks a gap, as a negative number and NaN do. Each gives NaN. */
    double get(int pixel) {
        float value = values.get(pixel);
        return value > 0 && Float.isFinite(value) ? value : Double.NaN;
    }
}
