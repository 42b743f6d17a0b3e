package io.beamsstream.model.columns;

import io.beamsstream.Internal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** A list of objects, stored the way the kernels read them. */
@Internal
public final class ObjectColumns<T> extends AbstractList<T> implements RandomAccess {
    private final ColumnLayout<T> layout;
    private final List<Block> blocks = new ArrayList<>();
    private int size;

    public ObjectColumns(ColumnLayout<T> layout) {
        this.layout = layout;
    }

    /** Another of the same layout, holding these objects. */
    public ObjectColumns<T> sameLayout(Collection<T> objects) {
        ObjectColumns<T> other = new ObjectColumns<>(layout);
        other.addAll(objects);
        return other;
    }

    public List<Block> blocks() {
        return Collections.unmodifiableList(blocks);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public T get(int index) {
        return layout.read(blockOf(Objects.checkIndex(index, size)), index % Block.CAPACITY);
    }

    @Override
    public T set(int index, T object) {
        T replaced = get(index);
        layout.write(object, ownBlockOf(index), index % Block.CAPACITY);
        return replaced;
    }

    @Override
    public boolean add(T object) {
        if (size % Block.CAPACITY == 0) {
            blocks.add(new Block(layout.columns()));
        }
        Block last = ownBlockOf(size++);
        layout.write(object, last, last.size++);
        return true;
    }

    /** Removes an object in constant time, by moving the last one into its place. */
    public void swapRemove(int index) {
        set(index, get(size - 1));
        if (--ownBlockOf(--size).size == 0) {
            blocks.remove(blocks.size() - 1);
        }
    }

    /** The list as it is now, for other threads to read. It takes no memory until this one changes. */
    public ObjectColumns<T> snapshot() {
        ObjectColumns<T> snapshot = new ObjectColumns<>(layout);
        blocks.forEach(block -> block.shared = true);
        snapshot.blocks.addAll(blocks);
        snapshot.size = size;
        return snapshot;
    }

    private Block ownBlockOf(int index) {
        if (blockOf(index).shared) {
            blocks.set(index / Block.CAPACITY, blockOf(index).copy());
        }
        blockOf(index).forgetDerived();
        return blockOf(index);
    }

    private Block blockOf(int index) {
        return blocks.get(index / Block.CAPACITY);
    }
}
