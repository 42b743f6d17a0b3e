package io.beamsstream.model.population;

import io.beamsstream.model.columns.Block;
import io.beamsstream.model.redshift.RedshiftGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A block that has objects with fitted redshifts, laid out again so that each node is a row for the vector loops. */
final class NodeBlocks {
    /** The columns that systematics move. */
    private static final int[] MOVED = {
        SaltLayout.MB, SaltLayout.EXCESS, SaltLayout.X1, SaltLayout.C, SaltLayout.TRIPP_EXCESS
    };

    /** The objects whose redshifts are known. */
    final Rows fixed;

    final List<Group> groups = new ArrayList<>();

    /** Rows that come from those of the original block. */
    static class Rows {
        final Block block;
        final int[] origins;
        private final Block original;

        Rows(Block original, List<SaltObject> objects, int[] origins) {
            this.original = original;
            this.origins = origins;
            block = Block.ofSize(SaltLayout.INSTANCE.columns(), objects.size());
            for (int row = 0; row < objects.size(); row++) {
                SaltLayout.INSTANCE.write(objects.get(row), block, row);
            }
        }

        /** These rows, moved as their origins are in a view of the original block. */
        @SuppressWarnings("ReferenceEquality") // Only a view has other columns.
        Block following(Block view, double[][] scratch) {
            if (view == original) {
                return block;
            }
            for (int i = 0; i < MOVED.length; i++) {
                double[] own = block.column(MOVED[i]);
                double[] before = original.column(MOVED[i]);
                double[] after = view.column(MOVED[i]);
                for (int row = 0; row < origins.length; row++) {
                    scratch[i][row] = own[row] + (after[origins[row]] - before[origins[row]]);
                }
            }
            return block.replacing(MOVED, scratch);
        }
    }

    /** Nodes of one kind, with weightless copies of the last to fill a vector. */
    static final class Nodes extends Rows {
        /** Each node's object, counted within its group. */
        final int[] owners;

        final double[] positions;
        final double[] rightShares;
        final double[] slopes;
        final double[] curvatures;

        private Nodes(Block original, List<Entry> entries, int real) {
            super(
                    original,
                    entries.stream().map(entry -> entry.node.object()).toList(),
                    entries.stream().mapToInt(Entry::origin).toArray());
            owners = entries.stream().mapToInt(Entry::owner).toArray();
            positions = column(
                    entries,
                    node -> RedshiftGrid.position(
                            node.object().subsurvey(), node.object().z()));
            rightShares = column(entries, SaltObject.Node::rightShare);
            slopes = column(entries, SaltObject.Node::slope);
            curvatures = column(entries, SaltObject.Node::curvature);
            for (int row = 0; row < entries.size(); row++) {
                SaltObject.Node node = entries.get(row).node;
                int prior = node.isIa() ? SaltLayout.LOG_P_IA : SaltLayout.LOG_P_NON_IA;
                block.column(prior)[row] = row < real
                        ? original.column(prior)[origins[row]] + node.logWeight()
                        : Block.logOfProbability(0);
            }
        }

        private static Nodes of(Block original, List<Entry> entries, int lanes) {
            List<Entry> padded = new ArrayList<>(entries);
            while (padded.size() % lanes != 0) {
                padded.add(entries.get(entries.size() - 1));
            }
            return new Nodes(original, padded, entries.size());
        }

        private static double[] column(List<Entry> entries, ToDoubleFunction<SaltObject.Node> value) {
            return entries.stream().map(Entry::node).mapToDouble(value).toArray();
        }
    }

    /** Objects whose nodes of each kind fit one block. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Group(double[] pIa, Nodes asIa, Nodes asContaminant) {}

    private record Entry(SaltObject.Node node, int owner, int origin) {}

    NodeBlocks(Block original, int lanes) {
        int[] known = IntStream.range(0, original.size())
                .filter(row -> original.attachment(row) == null)
                .toArray();
        fixed = new Rows(
                original,
                Arrays.stream(known)
                        .mapToObj(row -> SaltLayout.INSTANCE.read(original, row))
                        .toList(),
                known);
        for (int row = 0; row < original.size(); ) {
            row = addGroup(original, row, lanes);
        }
    }

    /** Returns the first row that it had no room for. */
    private int addGroup(Block original, int first, int lanes) {
        List<Entry> asIa = new ArrayList<>();
        List<Entry> asContaminant = new ArrayList<>();
        List<Double> probabilities = new ArrayList<>();
        int row = first;
        for (; row < original.size(); row++) {
            if (original.attachment(row) instanceof SaltObject object) {
                if (Math.max(asIa.size(), asContaminant.size()) + object.nodes().size() > Block.CAPACITY) {
                    break;
                }
                for (SaltObject.Node node : object.nodes()) {
                    if (node.isIa() ? object.pIa() > 0 : object.pIa() < 1) {
                        (node.isIa() ? asIa : asContaminant).add(new Entry(node, probabilities.size(), row));
                    }
                }
                probabilities.add(object.pIa());
            }
        }
        if (!probabilities.isEmpty()) {
            groups.add(new Group(
                    probabilities.stream().mapToDouble(p -> p).toArray(),
                    Nodes.of(original, asIa, lanes),
                    Nodes.of(original, asContaminant, lanes)));
        }
        return row;
    }
}
