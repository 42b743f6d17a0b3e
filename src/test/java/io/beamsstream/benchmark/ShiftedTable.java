package io.beamsstream.benchmark;

import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Adds columns of made-up shifts to a CSV table. */
final class ShiftedTable {
    static final List<String> SALT = List.of("mB", "x1", "c");

    private ShiftedTable() {}

    /** Each object has its own choice of the systematics, which is the worst case for storing them. */
    static Path write(Stream<String> lines, int systematics, int each, List<String> quantities, Path file)
            throws IOException {
        Iterator<String> rows = lines.filter(line -> !line.startsWith("#")).iterator();
        String header = rows.next();
        List<String> columns = List.of(header.split(",", -1));
        int redshift = Math.max(columns.indexOf("z"), columns.indexOf("zHD"));
        Random random = new Random(1);
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write(header);
            for (int k = 0; k < systematics; k++) {
                for (String quantity : quantities) {
                    out.write(",shift.s" + k + "." + quantity);
                }
            }
            out.write('\n');
            while (rows.hasNext()) {
                String row = rows.next();
                double z = Double.parseDouble(row.split(",", -1)[redshift]);
                List<Integer> own = random.ints(0, systematics)
                        .distinct()
                        .limit(each)
                        .boxed()
                        .toList();
                out.write(row);
                for (int k = 0; k < systematics; k++) {
                    for (String quantity : quantities) {
                        out.write(own.contains(k) ? "," + shift(k, quantity, z) : ",");
                    }
                }
                out.write('\n');
            }
        }
        return file;
    }

    /** Smooth in redshift, of the size of a calibration error, and to five decimals. */
    private static String shift(int systematic, String quantity, double z) {
        double size = quantity.equals("x1") ? 0.02 : quantity.equals("c") ? 0.002 : 0.005;
        return BigDecimal.valueOf(Math.round(1e5 * size * Math.cos(systematic * (z / 3 + 1) + quantity.charAt(0))), 5)
                .toPlainString();
    }
}
