package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Detections;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** Each sample was written by the release that brought its version. Never edit one. */
class SnapshotFormatTest {
    private static final String WITH_TEXT =
            "{'id':'text','z':0.3,'mu':41,'muErr':0.1,'pIa':0.9,'ra':52.5,'dec':-28.1,'FIELD':'C3+X3'}";
    private static final String TRIMMED =
            "{'id':'trimmed','z':0.3,'mu':41,'muErr':0.1,'pIa':0.9,'FITPROB':0.5,'NDOF':20}";

    private final StoredState state = new StoredState(Cli.analyses("--cut FITPROB>0.01"));

    @Test
    void versionOneOpensWhole() throws IOException {
        Snapshot snapshot = load("snapshot-1.jsonl");

        assertThat(objects())
                .containsExactly(
                        Detections.parse(
                                "{'id':'Zo\u00eb','survey':'a/b','revision':7,'mjd':60000.5,'z':0.25,'zErr':0.001,'zHel':0.251,"
                                        + "'mu':40.5,'muErr':0.1,'muBias':0.01,'pIa':0.4,'confirmed':'Ia'}"),
                        Detections.parse(
                                "{'id':'salt','z':0.5,'confirmed':'non-Ia','hostLogMass':10.2,'salt':{'x0':1e-5,'x0Err':5e-7,"
                                        + "'x1':0.3,'x1Err':0.4,'c':0.05,'cErr':0.04,'covX1C':0.001,'covX1X0':-1e-8,'covCX0':-1e-9}}"),
                        Detections.parse("{'id':'gone','revision':3,'retracted':true}"));
        assertThat(state.keys.resolve("own key".getBytes(UTF_8))).isEqualTo(new ObjectId("", "salt"));
        assertThat(snapshot.whyIncomplete(state.catalog, Set.of("FITPROB", "another")))
                .isNull();
    }

    @Test
    void versionOneIsKnownToLackTheFitsThatWereExtraFields() throws IOException {
        Snapshot snapshot = load("snapshot-1-table.jsonl");

        assertThat(state.catalog.at(0).measurement().valueOf("FITPROB")).isEqualTo(0.25);
        assertThat(state.catalog.at(0).measurement().salt()).isNull();
        assertThat(snapshot.whyIncomplete(state.catalog, Set.of())).contains("version 1");
    }

    @Test
    void versionTwoOpensWhole() throws IOException {
        Snapshot snapshot = load("snapshot-2.jsonl");

        assertThat(objects()).containsExactly(Detections.parse(SavedRecords.BOTH), Detections.parse(SavedRecords.DEEP));
        assertThat(state.catalog.at(0).measurement().valueOf("FITPROB")).isEqualTo(0.5);
        assertThat(snapshot.whyIncomplete(state.catalog, Set.of("FITPROB", "another")))
                .isNull();
    }

    @Test
    void soDoItsShifts() throws IOException {
        load("snapshot-2-shifts.jsonl");

        assertThat(objects()).containsExactly(Detections.parse(SavedRecords.SHIFTED));
        assertThat(state.catalog.systematics()).containsOnly("lowz", "zp-des_g");
    }

    @Test
    void soDoesAFitOverRedshift() throws IOException {
        load("snapshot-2-redshift.jsonl");

        assertThat(objects()).containsExactly(Detections.parse(SavedRecords.OVER_REDSHIFT));
    }

    @Test
    void versionTwoIsKnownToLackTheFieldsThatNoCutNamed() throws IOException {
        Snapshot snapshot = load("snapshot-2-trimmed.jsonl");

        assertThat(state.catalog.at(0).measurement().valueOf("FITPROB")).isEqualTo(0.5);
        assertThat(snapshot.whyIncomplete(state.catalog, Set.of("FITPROB"))).contains("version 2");
    }

    @Test
    void versionThreeOpensWholeAndLacksOnlyWhatHadNoRoom() throws IOException {
        Snapshot snapshot = load("snapshot-3.jsonl");

        assertThat(objects()).containsExactly(Detections.parse(WITH_TEXT), Detections.parse(TRIMMED));
        assertThat(state.catalog.at(0).measurement().textOf("FIELD")).isEqualTo("C3+X3");
        assertThat(state.catalog.at(1).measurement().valueOf("FITPROB")).isEqualTo(0.5);
        assertThat(snapshot.whyIncomplete(state.catalog, Set.of("FITPROB"))).isNull();
        assertThat(snapshot.whyIncomplete(state.catalog, Set.of("NDOF"))).contains("lacks a field");
    }

    @Test
    void onlyTextsOrALackOfRoomNeedVersionThree() {
        Snapshot snapshot = new Snapshot(Snapshot.VERSION, "id", 0, 1, "state", 0, 0, Set.of());
        Catalog full = new Catalog(Set.of());
        full.put(Detections.parse(TRIMMED));
        state.catalog.put(Detections.parse(TRIMMED));

        assertThat(snapshot.versionedFor(state.catalog).version()).isEqualTo(2);
        assertThat(snapshot.versionedFor(full).version()).isEqualTo(3);
        state.catalog.put(Detections.parse(WITH_TEXT));
        assertThat(snapshot.versionedFor(state.catalog).version()).isEqualTo(3);
    }

    private Snapshot load(String sample) throws IOException {
        List<ConsumerRecord<byte[], byte[]>> records = SavedRecords.binary(sample);
        Snapshot snapshot = Snapshot.headedBy(records.get(records.size() - 1));
        records.forEach(record -> snapshot.load(record, state));
        assertThat(state.catalog.size()).isEqualTo(snapshot.objects());
        return snapshot;
    }

    private List<Detection> objects() {
        return IntStream.range(0, state.catalog.size())
                .mapToObj(state.catalog::at)
                .toList();
    }
}
