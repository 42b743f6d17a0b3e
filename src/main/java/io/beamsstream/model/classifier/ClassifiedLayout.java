package io.beamsstream.model.classifier;

import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ColumnLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Another layout, with the classifier in one more column. */
record ClassifiedLayout<T extends FittedObject>(ColumnLayout<T> own) implements ColumnLayout<Classified<T>> {
    /** The rows of a block that have one classifier. */
    record Part(int classifier, Block block) {}

    @Override
    public int columns() {
        return own.columns() + 1;
    }

    @Override
    public void write(Classified<T> classified, Block block, int row) {
        own.write(classified.object(), block, row);
        block.column(own.columns())[row] = classified.classifier();
    }

    @Override
    public Classified<T> read(Block block, int row) {
        return new Classified<>(own.read(block, row), (int) block.column(own.columns())[row]);
    }

    /** The kernels know one odds scale, so each is given a block of its own. The parts are kept until the block changes. */
    List<Part> partsOf(Block block) {
        return block.parts(whole -> {
            Map<Integer, List<T>> objects = new TreeMap<>();
            for (int row = 0; row < whole.size(); row++) {
                Classified<T> each = read(whole, row);
                objects.computeIfAbsent(each.classifier(), unused -> new ArrayList<>())
                        .add(each.object());
            }
            return objects.entrySet().stream()
                    .map(part -> new Part(part.getKey(), objects.size() == 1 ? whole : Block.of(own, part.getValue())))
                    .toList();
        });
    }
}
