package io.beamsstream.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.model.columns.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class HubbleDiagramTest {
    @Property(seed = "1", tries = 30)
    void snapshotsHoldStillWhileTheDiagramChanges(@ForAll long seed) {
        Random random = new Random(seed);
        HubbleDiagram diagram = new HubbleDiagram();
        List<HubbleDiagram> snapshots = new ArrayList<>();
        List<List<Supernova>> copies = new ArrayList<>();
        for (int step = 0; step < 3000; step++) {
            Supernova supernova = Supernova.of(0.1, 0.1, step, 0.01, random.nextDouble());
            switch (diagram.isEmpty() ? 0 : random.nextInt(4)) {
                case 2 -> diagram.set(random.nextInt(diagram.size()), supernova);
                case 3 -> diagram.swapRemove(random.nextInt(diagram.size()));
                default -> diagram.add(supernova);
            }
            if (step % 100 == 0) {
                snapshots.add(diagram.snapshot());
                copies.add(List.copyOf(diagram));
            }
        }

        assertThat(snapshots).zipSatisfy(copies, (snapshot, copy) -> {
            assertThat(List.copyOf(snapshot)).isEqualTo(copy);
            assertThat(snapshot.columns.blocks().stream().mapToInt(Block::size).sum())
                    .isEqualTo(copy.size());
        });
    }
}
