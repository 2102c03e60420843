package org.neurosa.connectors;

import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.RunRevision;

/**
 * Tells a sender what became of its changes to one run. Open it before sending them. It is for one
 * thread.
 */
public final class Verdicts implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(20);

  private final PipelineClient client;
  private final Consumer<Received<Rejection>> onRejection;
  private final TopicReader<RunRevision> revisions;
  private final TopicReader<Rejection> rejections;
  private final Set<Long> rejectedBefore = new HashSet<>();
  private @Nullable Received<RunRevision> latest;
  private long dealtWith = -1;

  /**
   * The listener hears of every change to the run that is rejected from now on, also of other
   * senders'.
   */
  public Verdicts(PipelineClient client, String id, Consumer<Received<Rejection>> onRejection) {
    this.client = client;
    this.onRejection = onRejection;
    revisions = client.revisions(id).skipToEnd();
    try {
      rejections = client.rejections().withKeys(id::equals).skipToEnd();
    } catch (PipelineException e) {
      revisions.close();
      throw e;
    }
  }

  /** Reads what has come, and waits a moment if nothing has. */
  public void poll() {
    for (Received<RunRevision> received : revisions.poll(POLL)) {
      latest = received;
      rejectedBefore.addAll(received.value().rejectedBefore());
      dealtWith = Math.max(dealtWith, received.value().changeOffset());
    }
    rejections.poll(Duration.ZERO).forEach(this::rejected);
  }

  private void rejected(Received<Rejection> received) {
    if (received.value().code() == Rejection.Code.INVALID_CHANGE) {
      dealtWith = Math.max(dealtWith, received.value().offset());
      onRejection.accept(received);
    }
  }

  /**
   * Waits until the change at an offset is applied or rejected, and the listener has heard of all
   * rejections up to it. Returns false if the job gets no further for a while.
   */
  public boolean await(long offset, Duration patience) {
    for (long heardAt = System.nanoTime();
        dealtWith < offset && System.nanoTime() - heardAt < patience.toNanos(); ) {
      long before = dealtWith;
      poll();
      heardAt = dealtWith > before ? System.nanoTime() : heardAt;
    }
    rejections.scanTo(client.endOffsets(Topic.REJECTED), this::rejected);
    return dealtWith >= offset;
  }

  /** Returns the latest revision that has come since it was opened. */
  public Optional<Received<RunRevision>> latest() {
    return Optional.ofNullable(latest);
  }

  /** Returns whether the record at an offset repeats a rejected change, and so got no rejection. */
  public boolean wasRejectedBefore(long offset) {
    return rejectedBefore.contains(offset);
  }

  @Override
  public void close() {
    revisions.close();
    rejections.close();
  }
}
