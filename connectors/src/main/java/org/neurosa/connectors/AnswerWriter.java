package org.neurosa.connectors;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes each answer of a request or a standing run exactly once, and commits it at once instead of
 * at a checkpoint.
 *
 * <p>No answer is repeated: a writer fences those before it, then reads what they committed and
 * skips that. None is lost: a checkpoint waits for {@link #flush}. The work is done on a thread of
 * its own, so that neither the start nor a commit holds up the arbiter.
 */
public final class AnswerWriter implements AutoCloseable {
  private static final long CLOSE_SECONDS = 5;

  /** The broker is still closing a transaction for this long, and would refuse the next one. */
  private static final long REST_NANOS = 10_000_000;

  /** Each batch costs a trip and a flush, and one answer may move thousands of rows. */
  private static final int BATCH_BYTES = 512 << 10;

  private final KafkaSettings kafka;
  private final int recordBytes;
  private final Answered answered;
  private final Properties properties;
  private final Consumer<Throwable> onFailure;
  private final BlockingQueue<Transactional> queue = new LinkedBlockingQueue<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "neurosa-answers"));

  private volatile KafkaProducer<byte[], byte[]> producer;

  /** Read when the first answer of a standing run comes. Only the thread uses it. */
  private @Nullable Sequences sequences;

  private long committedAt = System.nanoTime();

  /** Completes when all that is queued is committed. Once it fails, nothing more is written. */
  private CompletableFuture<Void> done;

  public AnswerWriter(
      KafkaSettings kafka,
      String transactionalId,
      int recordBytes,
      Answered answered,
      Consumer<Throwable> onFailure) {
    this.kafka = kafka;
    this.recordBytes = recordBytes;
    this.answered = answered;
    this.onFailure = onFailure;
    properties = kafka.producerProperties(recordBytes);
    properties.put("transactional.id", transactionalId);
    // The commit sends what is left, so a transaction's records travel and are flushed together.
    properties.put("linger.ms", "100");
    properties.put("batch.size", Integer.toString(Math.min(BATCH_BYTES, recordBytes / 2)));
    producer = newProducer();
    done = CompletableFuture.runAsync(this::takeOver, thread).whenComplete(this::report);
  }

  private void takeOver() {
    producer.initTransactions();
    sequences = null;
    answered.catchUp(kafka);
  }

  /** Queues an answer. Answers are committed in this order. */
  public void write(Transactional answer) {
    queue.add(answer);
    done = done.thenRunAsync(this::commitQueued, thread).whenComplete(this::report);
  }

  private void commitQueued() {
    List<Transactional> batch = new ArrayList<>();
    if (!queue.isEmpty()) {
      LockSupport.parkNanos(committedAt + REST_NANOS - System.nanoTime());
    }
    queue.drainTo(batch);
    try {
      commit(batch);
      return;
    } catch (KafkaException e) {
      if (!isExpiry(e)) {
        throw e;
      }
    }
    // Kafka forgets a transactional id after 7 idle days. Start anew, as a restarted job would.
    renewProducer();
    takeOver();
    commit(batch);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send does.
  private void commit(List<Transactional> batch) {
    batch.removeIf(item -> item instanceof Answer answer && answered.contains(answer.origin()));
    if (!batch.isEmpty()) {
      if (sequences == null && batch.stream().anyMatch(Publication.class::isInstance)) {
        try (var client = PipelineClient.connect(kafka)) {
          sequences = new Sequences(client.latestRevisions(id -> true));
        }
      }
      producer.beginTransaction();
      for (Transactional item : batch) {
        if (item instanceof Publication publication) {
          Objects.requireNonNull(sequences).advance(publication.revision());
          publication.forEachRecord(kafka, producer::send);
        } else {
          ((Answer) item).toRecords(kafka, recordBytes).forEach(producer::send);
        }
      }
      producer.commitTransaction();
      committedAt = System.nanoTime();
    }
  }

  private static boolean isExpiry(@Nullable Throwable failure) {
    return failure != null
        && (failure instanceof InvalidPidMappingException || isExpiry(failure.getCause()));
  }

  /** Synchronized with {@link #close}, so that a closed writer never fences its successor. */
  private synchronized void renewProducer() {
    producer.close(Duration.ZERO);
    if (!thread.isShutdown()) {
      producer = newProducer();
    }
  }

  private KafkaProducer<byte[], byte[]> newProducer() {
    return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private void report(Void unused, Throwable failure) {
    if (failure != null && !thread.isShutdown()) {
      onFailure.accept(failure);
    }
  }

  /** Waits until every answer so far is committed. */
  public void flush() throws InterruptedException, ExecutionException {
    done.get();
  }

  @Override
  public void close() {
    synchronized (this) {
      thread.shutdownNow();
      producer.close(Duration.ZERO);
    }
    try {
      // Flink closes the job's class loader next, which the thread may still need.
      thread.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
