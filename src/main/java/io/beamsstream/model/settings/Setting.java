package io.beamsstream.model.settings;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One option of an analysis, declared beside the code that reads it. Its flag, its configuration key, its help, its
 * inheritance and its share of the digest all follow from the declaration, which is the only place to call the methods that
 * return this same setting.
 */
@Internal
public final class Setting<T> {
    /** Makes a value of the words that a user gave, of which there is at least one. */
    public interface Reader<T> {
        T read(List<String> words, InputFiles files) throws IOException, TableException;
    }

    /**
     * How it is written on a command line.
     *
     * @param type of one word: text, a Boolean or a Path
     * @param separator between several words in one value; empty where only the last word counts
     */
    public record Syntax(String label, Class<?> type, String separator, List<String> choices) {
        static Syntax word(String label, Class<?> type) {
            return new Syntax(label, type, "", List.of());
        }
    }

    public final Section section;
    public final String name;
    public final Syntax syntax;
    public final T byDefault;

    private final Reader<T> reader;
    private String description = "";
    private Function<T, Object> written = Setting::plain;
    private Consumer<T> check = value -> {};
    private BinaryOperator<T> merger = (own, inherited) -> own;
    private Predicate<Settings> applies = settings -> true;
    private String refusal = "";

    private Setting(Section section, String name, Syntax syntax, T byDefault, Reader<T> reader) {
        this.section = section;
        this.name = name;
        this.syntax = syntax;
        this.byDefault = byDefault;
        this.reader = reader;
    }

    public static Setting<Boolean> flag(Section section, String name) {
        return single(
                section,
                name,
                Syntax.word("true|false", Boolean.class),
                false,
                word -> oneOf(List.of(true, false), word));
    }

    public static Setting<Double> number(Section section, String name, String label, double byDefault) {
        return single(section, name, Syntax.word(label, String.class), byDefault, Setting::toNumber);
    }

    /** It is empty by default. */
    public static Setting<String> text(Section section, String name, String label) {
        return single(section, name, Syntax.word(label, String.class), "", String::strip);
    }

    public static Setting<Integer> count(Section section, String name, int byDefault) {
        return single(section, name, Syntax.word("N", String.class), byDefault, Integer::valueOf);
    }

    public static <T> Setting<T> choice(Section section, String name, String label, List<T> choices, T byDefault) {
        return single(
                section,
                name,
                new Syntax(label, String.class, "", names(choices)),
                byDefault,
                word -> oneOf(choices, word));
    }

    public static <T> Setting<List<T>> choices(Section section, String name, List<T> choices) {
        return new Setting<>(
                section,
                name,
                new Syntax("LIST", String.class, ",", names(choices)),
                List.of(),
                (words, files) -> words.stream()
                        .map(word -> parse(name, word, each -> oneOf(choices, each)))
                        .toList());
    }

    /** They are put in order, and repeats are dropped. */
    public static Setting<List<Double>> numbers(Section section, String name, List<Double> byDefault) {
        return new Setting<>(
                section,
                name,
                new Syntax("LIST", String.class, ",", List.of()),
                byDefault,
                (words, files) -> words.stream()
                        .map(word -> parse(name, word, Setting::toNumber))
                        .distinct()
                        .sorted()
                        .toList());
    }

    /** The order of words that mean the same must not show in the value. */
    public static <T> Setting<T> repeatable(
            Section section, String name, String label, T byDefault, Function<List<String>, T> parser) {
        return new Setting<>(
                section,
                name,
                new Syntax(label, String.class, ";", List.of()),
                byDefault,
                (words, files) -> parser.apply(words));
    }

    /** It must be {@link #writtenAs written as} a digest of what the file holds, so that its place and its layout do not count. */
    public static <T> Setting<T> file(Section section, String name, String label, T byDefault, Reader<T> reader) {
        return new Setting<>(section, name, Syntax.word(label, Path.class), byDefault, reader);
    }

    /** The same for several files. */
    public static <T> Setting<T> files(Section section, String name, T byDefault, Reader<T> reader) {
        return new Setting<>(section, name, new Syntax("FILE", Path.class, ";", List.of()), byDefault, reader);
    }

    /** One that a command sets for all of its analyses, from options of its own. */
    public static <T> Setting<T> ofCommand(Section section, String name, T byDefault) {
        return single(section, name, Syntax.word("", String.class), byDefault, word -> {
            throw new IllegalArgumentException("it cannot be given for one analysis");
        });
    }

    /** For {@code --help}, where {@code %s} stands for the default. */
    public Setting<T> describedAs(String text) {
        description = text;
        return this;
    }

    /** How the document holds a value: as a number, a Boolean or text, or as a list or a map of those. */
    public Setting<T> writtenAs(Function<T, Object> form) {
        written = form.andThen(Setting::plain);
        return this;
    }

    public Setting<T> requiring(Predicate<T> allowed, String otherwise) {
        check = check.andThen(value -> {
            if (!allowed.test(value)) {
                throw new IllegalArgumentException(otherwise);
            }
        });
        return this;
    }

    /** An analysis's own value and the one that it inherits are joined by this. Without it, its own replaces the other. */
    public Setting<T> mergedBy(BinaryOperator<T> ownAndInherited) {
        merger = ownAndInherited;
        return this;
    }

    /** Where it does not apply it is refused with this message, or only warned of if the message is empty. */
    public Setting<T> applyingIf(Predicate<Settings> condition, String otherwise) {
        applies = condition;
        refusal = otherwise;
        return this;
    }

    public String flag() {
        return "--" + name;
    }

    @Override
    public String toString() {
        return name;
    }

    public String description() {
        return description.replace("%s", written(byDefault).toString());
    }

    public T read(List<String> words, InputFiles files) throws IOException, TableException {
        return reader.read(syntax.separator.isEmpty() ? words.subList(words.size() - 1, words.size()) : words, files);
    }

    public T checked(T value) {
        check.accept(value);
        return value;
    }

    public boolean appliesTo(Settings settings) {
        return applies.test(settings);
    }

    public String refusal() {
        return refusal;
    }

    Object written(T value) {
        return written.apply(value);
    }

    T merge(T own, T inherited) {
        return merger.apply(own, inherited);
    }

    /** Goes by the names that users see. */
    public static <T> T oneOf(List<T> choices, String word) {
        return choices.stream()
                .filter(choice -> String.valueOf(choice).equalsIgnoreCase(word.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(UserText.quote(word) + " is not one of " + choices));
    }

    private static <T> Setting<T> single(
            Section section, String name, Syntax syntax, T byDefault, Function<String, T> parser) {
        return new Setting<>(section, name, syntax, byDefault, (words, files) -> parse(name, words.get(0), parser));
    }

    private static <T> T parse(String name, String word, Function<String, T> parser) {
        try {
            return parser.apply(word);
        } catch (IllegalArgumentException e) {
            String fault = e instanceof NumberFormatException
                    ? UserText.quote(word) + " is not a number of that kind"
                    : e.getMessage();
            throw new IllegalArgumentException("Invalid value for option '--" + name + "': " + fault, e);
        }
    }

    /** Adding zero takes the sign from -0. */
    private static double toNumber(String word) {
        return Double.parseDouble(word) + 0.0;
    }

    private static List<String> names(List<?> choices) {
        return choices.stream().map(String::valueOf).toList();
    }

    private static Object plain(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> sorted = new TreeMap<>();
            map.forEach((key, each) -> sorted.put(key.toString(), plain(each)));
            return sorted;
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Setting::plain).toList();
        }
        return value instanceof Number || value instanceof Boolean ? value : value.toString();
    }
}
