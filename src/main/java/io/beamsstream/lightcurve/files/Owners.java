package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.lightcurve.files.Curves.Curve;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says whose each row of a table of photometry is. */
interface Owners {
    /**
     * An object, and the survey whose bands its rows name.
     *
     * @param curve null for an object that is not wanted
     */
    record Owner(@Nullable Curve curve, String survey) {
        static Owner of(@Nullable Curve curve, Facts stated) {
            return new Owner(curve, stated.survey.isEmpty() && curve != null ? curve.facts.survey : stated.survey);
        }
    }

    Owner of(PlainTable.Row row) throws TableException;

    /** A file of one object, which its header describes. The first row may add to that. */
    static Owners ofHeader(Facts header, PlainTable table, EpochColumns columns, String file, Curves curves) {
        FactsReader reader = new FactsReader(table.columns(), FactsReader.Kind.HEADER);
        List<Owner> only = new ArrayList<>();
        return row -> {
            if (only.isEmpty()) {
                Facts stated = reader.read(row.line(), row::text);
                stated.survey = row.text(columns.survey);
                stated.completedBy(header);
                stated.id = header.id;
                only.add(Owner.of(curves.find(stated, false, file), stated));
            }
            return only.get(0);
        };
    }

    /** A table with a column of ids. Each object's first row, and the header, may describe it. */
    static Owners ofColumns(Facts header, PlainTable table, EpochColumns columns, Curves curves) {
        FactsReader reader = new FactsReader(table.columns(), FactsReader.Kind.HEADER);
        Map<ObjectId, Owner> known = new HashMap<>();
        return row -> {
            ObjectId key = new ObjectId(row.text(columns.survey), row.text(columns.id));
            Owner owner = known.get(key);
            if (owner == null) {
                if (key.id().isEmpty()) {
                    throw row.unexpected(columns.id, "an id");
                }
                Facts stated = reader.read(row.line(), row::text);
                stated.id = key.id();
                stated.survey = key.survey();
                stated.completedBy(header);
                owner = Owner.of(curves.find(stated, columns.survey >= 0, null), stated);
                known.put(key, owner);
            }
            return owner;
        };
    }
}
