package io.beamsstream.catalog.rows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keys and values above a text table's columns: SNANA's {@code KEY: value}, sncosmo's {@code @key value}, ECSV's meta. */
final class HeaderKeys {
    private static final int MAX_LENGTH = 1000;
    private static final Pattern PAIR = Pattern.compile(
            "(?:^@|(?<![\\w.-])(?=[\\w.-]++\\s*+[:=]))([A-Za-z_][\\w.-]*+)\\s*+[:=]?\\s*+([^\\s,{}#]++)(?<!:)(?:\\s*\\+-\\s*(\\S+))?");

    /** SNANA gives a host's quantiles on one line. */
    private static final Pattern ARRAY = Pattern.compile("(\\w*_QUANTILE_(?:ZPHOT|PERCENT)):([-+.\\deE\\s]*)");

    private HeaderKeys() {}

    /** A value's error, as in {@code KEY: 0.1 +- 0.01}, has the key {@code KEY_ERR}. */
    static Map<String, String> in(List<String> lines) {
        // ECSV describes its columns first, with keys such as name.
        boolean ecsv = !lines.isEmpty() && lines.get(0).contains("%ECSV");
        Map<String, String> plain = new LinkedHashMap<>();
        Map<String, String> commented = new LinkedHashMap<>();
        lines.stream()
                .dropWhile(line -> ecsv && !line.startsWith("# meta:"))
                .filter(line -> line.length() < MAX_LENGTH)
                .map(String::strip)
                .forEach(line -> {
                    boolean isComment = line.startsWith("#");
                    read(isComment ? line : line.replaceFirst("\\s#.*", ""), isComment ? commented : plain);
                });
        commented.forEach(plain::putIfAbsent);
        return plain;
    }

    private static void read(String line, Map<String, String> keys) {
        Matcher array = ARRAY.matcher(line);
        if (array.matches()) {
            keys.put(array.group(1), array.group(2).strip().replaceAll("\\s+", " "));
            return;
        }
        // Published headers say in a remark whose map their dust is from.
        if (line.startsWith("MWEBV:") && line.contains("SFD98")) {
            keys.put("MWEBV_MAP", "SFD98");
        }
        for (Matcher pair = PAIR.matcher(line); pair.find(); ) {
            keys.put(pair.group(1), pair.group(2).replaceAll("^['\"]|['\"]$", ""));
            if (pair.group(3) != null) {
                keys.put(pair.group(1) + "_ERR", pair.group(3));
            }
        }
    }
}
