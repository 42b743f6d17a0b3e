package io.beamsstream.catalog;

/**
 * An object's identity.
 *
 * @param survey empty if none was given
 */
public record ObjectId(String survey, String id) {
    /** Reads a {@link #key}. Text without a slash is an id in no survey. */
    public static ObjectId fromKey(String key) {
        int slash = key.indexOf('/');
        String survey = key.substring(0, Math.max(slash, 0));
        return new ObjectId(survey.replace("%2F", "/").replace("%25", "%"), key.substring(slash + 1));
    }

    /** {@code survey/id}, different for every identity. */
    public String key() {
        return survey.replace("%", "%25").replace("/", "%2F") + "/" + id;
    }
}
