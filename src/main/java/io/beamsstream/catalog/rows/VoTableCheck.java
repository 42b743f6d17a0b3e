package io.beamsstream.catalog.rows;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Goes through a VOTable's data before STIL does, which takes a stream that is cut short for a shorter table, fills short rows,
 * and believes any length.
 */
final class VoTableCheck extends DefaultHandler {
    private static final Map<String, Integer> BITS = Map.of(
            "bit",
            1,
            "short",
            16,
            "unicodeChar",
            16,
            "int",
            32,
            "float",
            32,
            "long",
            64,
            "double",
            64,
            "floatComplex",
            64,
            "doubleComplex",
            128);

    /** As the longest line of a text table. */
    private static final int MAX_CELL = 1 << 24;

    /** @param bits of one element, times any fixed dimensions */
    private record Column(long bits, boolean variable) {}

    /** The places, from 0, of the tables whose cells are text. */
    final BitSet ofText = new BitSet();

    private final List<Column> columns = new ArrayList<>();
    private final StringBuilder stream = new StringBuilder();
    private int tables;
    private String statedRows = "";
    private long rows;
    private int cells;
    private String form = "";
    private boolean inStream;

    @Override
    public void startElement(String uri, String name, String qualified, Attributes attributes) {
        switch (name) {
            case "TABLE" -> {
                tables++;
                columns.clear();
                statedRows = Objects.requireNonNullElse(attributes.getValue("nrows"), "");
                rows = 0;
                form = "";
            }
            case "FIELD" -> columns.add(columnOf(attributes));
            case "TABLEDATA", "BINARY", "BINARY2", "FITS" -> {
                form = name;
                ofText.set(Math.max(0, tables - 1), name.equals("TABLEDATA"));
            }
            case "STREAM" -> inStream = form.startsWith("BINARY") && "base64".equals(attributes.getValue("encoding"));
            case "TR" -> cells = 0;
            case "TD" -> cells++;
            default -> {}
        }
    }

    @Override
    public void characters(char[] text, int start, int length) {
        if (inStream) {
            stream.append(text, start, length);
        }
    }

    @Override
    public void endElement(String uri, String name, String qualified) throws SAXException {
        // A table that borrows another's fields has none to check against.
        if (columns.isEmpty()) {
            return;
        }
        if (name.equals("TR")) {
            rows++;
            if (cells != columns.size()) {
                throw new SAXException(
                        "row " + rows + " has " + cells + " cells, and there are " + columns.size() + " fields");
            }
        } else if (name.equals("STREAM") && inStream) {
            countRows(ByteBuffer.wrap(Base64.getMimeDecoder().decode(stream.toString())));
            stream.setLength(0);
            inStream = false;
        } else if (name.matches("TABLEDATA|BINARY2?")
                && statedRows.matches("\\d{1,18}")
                && Long.parseLong(statedRows) > rows) {
            throw new SAXException("it says that it has " + statedRows + " rows, and has " + rows);
        }
    }

    private void countRows(ByteBuffer data) throws SAXException {
        while (data.hasRemaining()) {
            int before = data.position();
            rows++;
            skip(data, form.equals("BINARY2") ? columns.size() : 0);
            for (Column column : columns) {
                skip(data, column.variable ? Integer.SIZE : 0);
                long count = column.variable ? Integer.toUnsignedLong(data.getInt(data.position() - Integer.BYTES)) : 1;
                skip(data, Math.min(count, 1 << 30) * column.bits);
            }
            if (data.position() == before) {
                throw new SAXException("its fields have no size");
            }
        }
    }

    private void skip(ByteBuffer data, long bits) throws SAXException {
        long bytes = (bits + Byte.SIZE - 1) / Byte.SIZE;
        if (bytes > Math.min(MAX_CELL, data.remaining())) {
            throw new SAXException("its data ends within row " + rows);
        }
        data.position(data.position() + (int) bytes);
    }

    private static Column columnOf(Attributes attributes) {
        String size = Objects.requireNonNullElse(attributes.getValue("arraysize"), "1")
                .strip();
        long bits = BITS.getOrDefault(String.valueOf(attributes.getValue("datatype")), Byte.SIZE);
        boolean variable = size.endsWith("*");
        // The length before a variable cell counts its elements, whatever its shape.
        for (String dimension : variable ? new String[0] : size.split("x", -1)) {
            bits = Math.min(
                    Integer.MAX_VALUE,
                    bits * (dimension.isEmpty() ? 1 : Integer.parseUnsignedInt(dimension.strip()) & 0xFFFFFFFFL));
        }
        return new Column(bits, variable);
    }
}
