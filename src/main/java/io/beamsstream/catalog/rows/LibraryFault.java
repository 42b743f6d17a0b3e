package io.beamsstream.catalog.rows;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;

/** Puts a library's complaint about a file into a message for its user. */
final class LibraryFault {
    private LibraryFault() {}

    static TableException of(String format, Throwable fault) {
        Throwable cause = fault;
        for (Throwable each = fault; each != null; each = each.getCause()) {
            if (each instanceof LinkageError || each.getClass().getSimpleName().equals("SnappyError")) {
                return new TableException(
                        ("the native library that unpacks this %s table cannot be loaded from %s, which may be mounted noexec."
                                        + " Name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER")
                                .formatted(format, System.getProperty("java.io.tmpdir")));
            }
        }
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String detail = cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
        return new TableException("this %s table cannot be read, and may be damaged or cut short: %s"
                .formatted(format, UserText.printable(detail.substring(0, Math.min(200, detail.length())))));
    }
}
