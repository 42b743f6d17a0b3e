package io.beamsstream.model;

import io.beamsstream.model.distance.Block;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** A list of supernovae, stored the way the kernels read them. */
public final class HubbleDiagram extends AbstractList<Supernova> implements RandomAccess {
    @io.beamsstream.Internal
    public final List<Block> blocks = new ArrayList<>();

    private int size;

    public static HubbleDiagram of(Collection<Supernova> supernovae) {
        HubbleDiagram diagram = new HubbleDiagram();
        diagram.addAll(supernovae);
        return diagram;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Supernova get(int index) {
        return blockOf(Objects.checkIndex(index, size)).get(index % Block.CAPACITY);
    }

    @Override
    public Supernova set(int index, Supernova supernova) {
        Supernova replaced = get(index);
        ownBlockOf(index).set(index % Block.CAPACITY, supernova);
        return replaced;
    }

    @Override
    public boolean add(Supernova supernova) {
        if (size % Block.CAPACITY == 0) {
            blocks.add(new Block());
        }
        Block last = ownBlockOf(size++);
        last.set(last.size++, supernova);
        return true;
    }

    /** Removes an object in constant time, by moving the last one into its place. */
    public void swapRemove(int index) {
        set(index, get(size - 1));
        if (--ownBlockOf(--size).size == 0) {
            blocks.remove(blocks.size() - 1);
        }
    }

    /** The diagram as it is now, for other threads to read. It takes no memory until this one changes. */
    public HubbleDiagram snapshot() {
        HubbleDiagram snapshot = new HubbleDiagram();
        blocks.forEach(block -> block.shared = true);
        snapshot.blocks.addAll(blocks);
        snapshot.size = size;
        return snapshot;
    }

    private Block ownBlockOf(int index) {
        if (blockOf(index).shared) {
            blocks.set(index / Block.CAPACITY, blockOf(index).copy());
        }
        return blockOf(index);
    }

    private Block blockOf(int index) {
        return blocks.get(index / Block.CAPACITY);
    }
}
