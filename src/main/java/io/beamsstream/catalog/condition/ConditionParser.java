package io.beamsstream.catalog.condition;

import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.SubsurveyNames;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/**
 * Reads a condition by recursive descent. Truth is 1, 0, or NaN for unknown, in Kleene's logic.
 *
 * <pre>
 * either     = both {"or" both}
 * both       = negation {"and" negation}
 * negation   = "not" negation | comparison
 * comparison = sum [("=" | "!=") value | ["not"] "in" "(" value {"," value} ")" | ("&lt;" | "&lt;=" | "&gt;" | "&gt;=") sum ...]
 * sum        = product {("+" | "-") product}
 * product    = factor {("*" | "/") factor}
 * factor     = "-" factor | number | field | "abs" "(" sum ")" | "(" either ")"
 * </pre>
 */
final class ConditionParser {
    /** It bounds the depth of the recursion too. A list may be of any length. */
    private static final int MAX_TERMS = 200;

    private static final Pattern NUMBER = Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?(?![\\p{L}_])");
    private static final Pattern FIELD =
            Pattern.compile("(?i)(?!(?:and|or|not|in)\\b)[\\p{L}\\p{N}_][\\p{L}\\p{N}_.]*+|`[^`]++`");
    private static final Pattern VALUE = Pattern.compile("'[^']*+'|\"[^\"]*+\"|[^\\s,()\\[\\]'\"<>=!&|]++");
    private static final Pattern OR = Pattern.compile("(?i)or\\b|\\|\\|?");
    private static final Pattern AND = Pattern.compile("(?i)and\\b|&&?");
    private static final Pattern NOT = Pattern.compile("(?i)not\\b|!");
    private static final Pattern MEMBERSHIP = Pattern.compile("(?i)(not\\s+)?in\\b|==?|!=");
    private static final Pattern ORDER = Pattern.compile("[<>]=?");
    private static final Pattern SIGN = Pattern.compile("[-+]");
    private static final Pattern TIMES = Pattern.compile("[*/]");
    private static final Pattern ABS = Pattern.compile("(?i)abs(?=\\s*\\()");
    private static final Pattern OPEN = Pattern.compile("[(\\[]");
    private static final Pattern CLOSE = Pattern.compile("[)\\]]");
    private static final Pattern COMMA = Pattern.compile(",");

    /** Its field is empty unless it is that field and nothing more. */
    private record Term(ToDoubleFunction<FieldValues> value, boolean isTruth, String field) {}

    private final String text;
    private final Set<String> fields = new LinkedHashSet<>();
    private final List<Condition.Named> values = new ArrayList<>();

    /** The text with blanks only around its keywords, so that its spacing changes no digest. */
    private final StringBuilder written = new StringBuilder();

    private int at;
    private int terms;

    private ConditionParser(String text) {
        this.text = text;
    }

    static Condition parse(String text) {
        ConditionParser parser = new ConditionParser(text);
        ToDoubleFunction<FieldValues> truth = parser.truthOf(parser.either());
        if (parser.at < text.stripTrailing().length()) {
            throw parser.fault("and, or, or the end");
        }
        return new Condition(parser.written.toString(), truth, parser.fields, parser.values, null);
    }

    static double compare(double left, String order, double right) {
        if (Double.isNaN(left) || Double.isNaN(right)) {
            return Double.NaN;
        }
        return (left == right ? order.endsWith("=") : (left > right) == order.startsWith(">")) ? 1 : 0;
    }

    private Term either() {
        Term term = both();
        while (sees(OR)) {
            ToDoubleFunction<FieldValues> left = truthOf(term);
            take(OR);
            term = joined(left, truthOf(both()), (a, b) -> a == 1 || b == 1 ? 1 : a + b, true);
        }
        return term;
    }

    private Term both() {
        Term term = negation();
        while (sees(AND)) {
            ToDoubleFunction<FieldValues> left = truthOf(term);
            take(AND);
            term = joined(left, truthOf(negation()), ConditionParser::and, true);
        }
        return term;
    }

    private Term negation() {
        count();
        if (take(NOT).isEmpty()) {
            return comparison();
        }
        ToDoubleFunction<FieldValues> inner = truthOf(negation());
        return new Term(object -> 1 - inner.applyAsDouble(object), true, "");
    }

    private Term comparison() {
        Term left = sum();
        if (!left.isTruth && sees(MEMBERSHIP)) {
            return membership(left);
        }
        Term all = left;
        while (!left.isTruth && sees(ORDER)) {
            String order = take(ORDER);
            Term right = sum();
            Term step = joined(left.value, numberOf(right), (a, b) -> compare(a, order, b), true);
            all = all.isTruth ? joined(all.value, step.value, ConditionParser::and, true) : step;
            left = right;
        }
        return all;
    }

    /** A field that is missing equals nothing, so that to leave out one value keeps the objects that have none. */
    private Term membership(Term left) {
        String operator = take(MEMBERSHIP).toLowerCase(Locale.ROOT);
        boolean isList = operator.endsWith("in");
        List<String> listed = new ArrayList<>();
        if (isList) {
            need(OPEN, "a list in brackets");
        }
        do {
            if (left.field.isEmpty() && !sees(NUMBER) && !sees(SIGN)) {
                throw fault("a number");
            }
            listed.add(need(VALUE, "a value").replaceAll("(?s)^['\"](.*).$", "$1"));
        } while (isList && !take(COMMA).isEmpty());
        if (isList) {
            need(CLOSE, "a comma or a closing bracket");
        }
        if (!left.field.isEmpty()) {
            listed.forEach(value -> values.add(new Condition.Named(left.field, value)));
        }
        boolean wanted = operator.startsWith("=") || operator.equals("in");
        Predicate<FieldValues> isListed = left.field.isEmpty()
                ? object -> listed.stream()
                        .anyMatch(value -> left.value.applyAsDouble(object) == SubsurveyNames.asNumber(value))
                : object -> listed.stream().anyMatch(value -> object.is(left.field, value));
        return new Term(object -> isListed.test(object) == wanted ? 1 : 0, true, "");
    }

    private Term sum() {
        Term term = product();
        while (!term.isTruth && sees(SIGN)) {
            DoubleBinaryOperator operation = take(SIGN).equals("+") ? Double::sum : (a, b) -> a - b;
            term = joined(term.value, numberOf(product()), operation, false);
        }
        return term;
    }

    private Term product() {
        Term term = factor();
        while (!term.isTruth && sees(TIMES)) {
            DoubleBinaryOperator operation = take(TIMES).equals("*") ? (a, b) -> a * b : (a, b) -> a / b;
            term = joined(term.value, numberOf(factor()), operation, false);
        }
        return term;
    }

    private Term factor() {
        count();
        if (sees(SIGN) || sees(ABS)) {
            String operator = sees(SIGN) ? take(SIGN) : take(ABS);
            DoubleUnaryOperator operation = operator.equals("-") ? x -> -x : operator.equals("+") ? x -> x : Math::abs;
            ToDoubleFunction<FieldValues> inner = numberOf(factor());
            return new Term(object -> operation.applyAsDouble(inner.applyAsDouble(object)), false, "");
        }
        if (!take(OPEN).isEmpty()) {
            Term inner = either();
            need(CLOSE, "a closing bracket");
            return inner;
        }
        if (sees(NUMBER)) {
            double number = Double.parseDouble(take(NUMBER));
            return new Term(object -> number, false, "");
        }
        String name = need(FIELD, "a field or a number").replace("`", "");
        if (sees(OPEN)) {
            throw fault("an operator (the only function is abs)");
        }
        fields.add(name);
        return new Term(object -> object.number(name), false, name);
    }

    private static double and(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private static Term joined(
            ToDoubleFunction<FieldValues> left,
            ToDoubleFunction<FieldValues> right,
            DoubleBinaryOperator operation,
            boolean isTruth) {
        return new Term(
                object -> operation.applyAsDouble(left.applyAsDouble(object), right.applyAsDouble(object)),
                isTruth,
                "");
    }

    private ToDoubleFunction<FieldValues> truthOf(Term term) {
        if (!term.isTruth) {
            throw fault("one of < <= > >= = != in");
        }
        return term.value;
    }

    private ToDoubleFunction<FieldValues> numberOf(Term term) {
        if (term.isTruth) {
            throw fault("a number before it, and not a comparison");
        }
        return term.value;
    }

    private void count() {
        if (++terms > MAX_TERMS) {
            throw fault("its end, since it has too many terms. A list after 'in' may be long");
        }
    }

    private boolean sees(Pattern token) {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return token.matcher(text).region(at, text.length()).lookingAt();
    }

    /** Empty if something else comes next. */
    private String take(Pattern token) {
        if (!sees(token)) {
            return "";
        }
        String word = token.matcher(text)
                .region(at, text.length())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
        at += word.length();
        boolean isKeyword = List.of(OR, AND, NOT, MEMBERSHIP).contains(token) && Character.isLetter(word.charAt(0));
        written.append(
                isKeyword
                        ? (written.toString().matches("(?s)(.*[ (])?") ? "" : " ")
                                + word.toLowerCase(Locale.ROOT).replaceAll("\\s+", " ") + " "
                        : word);
        return word;
    }

    private String need(Pattern token, String what) {
        if (!sees(token)) {
            throw fault(what);
        }
        return take(token);
    }

    private IllegalArgumentException fault(String expected) {
        String rest = text.substring(at).strip();
        return new IllegalArgumentException("%s is not a condition, such as FITPROB>0.01: %s, it needs %s"
                .formatted(
                        UserText.quote(text),
                        rest.isEmpty()
                                ? "at its end"
                                : "at character " + (text.indexOf(rest, at) + 1) + ", " + UserText.quote(rest),
                        expected));
    }
}
