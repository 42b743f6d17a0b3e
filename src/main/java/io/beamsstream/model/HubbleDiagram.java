package io.beamsstream.model;

import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.model.distance.DistanceLikelihood;
import java.util.AbstractList;
import java.util.Collection;
import java.util.RandomAccess;

/**
 * A list of supernovae, stored the way the distance likelihood reads them.
 *
 * @deprecated only a {@link BeamsModel} reads one; {@code Inference} takes a catalogue
 */
@Deprecated
public final class HubbleDiagram extends AbstractList<Supernova> implements RandomAccess {
    final ObjectColumns<Supernova> columns;

    public HubbleDiagram() {
        this(new ObjectColumns<>(DistanceLikelihood.LAYOUT));
    }

    private HubbleDiagram(ObjectColumns<Supernova> columns) {
        this.columns = columns;
    }

    public static HubbleDiagram of(Collection<Supernova> supernovae) {
        HubbleDiagram diagram = new HubbleDiagram();
        diagram.addAll(supernovae);
        return diagram;
    }

    @Override
    public int size() {
        return columns.size();
    }

    @Override
    public Supernova get(int index) {
        return columns.get(index);
    }

    @Override
    public Supernova set(int index, Supernova supernova) {
        return columns.set(index, supernova);
    }

    @Override
    public boolean add(Supernova supernova) {
        return columns.add(supernova);
    }

    /** Removes an object in constant time, by moving the last one into its place. */
    public void swapRemove(int index) {
        columns.swapRemove(index);
    }

    /** The diagram as it is now, for other threads to read. It takes no memory until this one changes. */
    public HubbleDiagram snapshot() {
        return new HubbleDiagram(columns.snapshot());
    }
}
