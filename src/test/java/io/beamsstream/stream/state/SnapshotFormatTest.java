package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.Detections;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** Each sample was written by the release that brought its version. Never edit one. */
class SnapshotFormatTest {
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
        assertThat(snapshot.mayLackFieldsOf(state.catalog)).isFalse();
    }

    @Test
    void versionOneIsKnownToLackTheFitsThatWereExtraFields() throws IOException {
        Snapshot snapshot = load("snapshot-1-table.jsonl");

        assertThat(state.catalog.at(0).measurement().valueOf("FITPROB")).isEqualTo(0.25);
        assertThat(state.catalog.at(0).measurement().salt()).isNull();
        assertThat(snapshot.mayLackFieldsOf(state.catalog)).isTrue();
    }

    @Test
    void versionTwoOpensWhole() throws IOException {
        Snapshot snapshot = load("snapshot-2.jsonl");

        assertThat(objects()).containsExactly(Detections.parse(SavedRecords.BOTH), Detections.parse(SavedRecords.DEEP));
        assertThat(state.catalog.at(0).measurement().valueOf("FITPROB")).isEqualTo(0.5);
        assertThat(snapshot.mayLackFieldsOf(state.catalog)).isFalse();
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
