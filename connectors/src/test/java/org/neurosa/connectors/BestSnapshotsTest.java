package org.neurosa.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.RunSnapshot;

class BestSnapshotsTest {
  @Test
  void aSnapshotIsNotGivenToAnotherRequestWithItsId() throws IOException {
    Path record = Path.of("src/test/resources/released/0.1.0/snapshot-open.json");
    RunSnapshot published = RunSnapshot.decode(Files.readAllBytes(record));
    String id = published.snapshot().id();
    long offset = published.run().requestOffset();
    long seed = published.run().seed();
    var best = new BestSnapshots();
    best.add(published);

    assertThat(best.take(id, new Origin(offset + 1, 0), seed)).isEmpty();
    assertThat(best.take(id, new Origin(offset, 0), seed + 1)).isEmpty();
    assertThat(best.take(id, new Origin(offset, 0), seed)).contains(published.snapshot());
  }
}
