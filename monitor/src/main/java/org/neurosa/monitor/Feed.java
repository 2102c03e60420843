package org.neurosa.monitor;

import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.TopicReader;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Request;
import org.neurosa.formats.ProblemReader;
import org.neurosa.monitor.Views.Pipeline;
import org.neurosa.monitor.Views.Status;

/** Reads the topics into the store, from their start and then as they grow. */
final class Feed implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofSeconds(2);
  private static final Duration LONG_POLL = Duration.ofSeconds(5);
  private static final Duration HEARTBEAT_PATIENCE = Duration.ofSeconds(4);
  private static final long LOAD_PATIENCE_SECONDS = 5;
  private static final String LOADING = "The monitor is still reading the topics.";

  /** A fetch for each record of a steady trickle would cost as much as the job's work on it. */
  private static final long GATHER_MILLIS = 100;

  private static final int BACKLOG = 100;

  private interface Task {
    void run() throws InterruptedException;
  }

  private final PipelineClient client;
  private final List<Thread> threads = new ArrayList<>();

  /** Why a thread is failing, by its name. */
  private final Map<String, String> faults = new ConcurrentHashMap<>();

  private final CountDownLatch answersRead;
  private final CountDownLatch allRead;
  private volatile boolean jobRunning = true;

  /** The end of the heartbeats, and when it last moved. Only their thread uses these. */
  private long beats = -1;

  private long beatAt = System.nanoTime();

  Feed(KafkaSettings kafka, RunStore store) {
    // A fetch returns as soon as there is a record, so a long wait delays nothing.
    client =
        PipelineClient.connect(
            kafka.withProperties(Map.of("fetch.max.wait.ms", Long.toString(LONG_POLL.toMillis()))));
    // Each backlog waits for the one before, so that an old run never looks queued or running.
    var first = new CountDownLatch(0);
    var requests = follow("requests", first, client::requests, record -> add(store, record));
    var rejections = follow("rejections", requests, client::rejections, store::rejected);
    answersRead = follow("results", rejections, client::results, store::ended);
    var revisions = follow("revisions", answersRead, client::revisions, store::revised);
    allRead = follow("snapshots", revisions, client::snapshots, store::progressed);
    repeat("heartbeats", this::listen);
  }

  private void listen() {
    long end = client.hasHeartbeats() ? client.end(Topic.HEARTBEATS) : beats + 1;
    if (end != beats) {
      beats = end;
      beatAt = System.nanoTime();
    }
    jobRunning = System.nanoTime() - beatAt < HEARTBEAT_PATIENCE.toNanos();
    faults.remove("heartbeats");
  }

  Status status() {
    String fault = faults.values().stream().findFirst().orElse(null);
    if (fault != null) {
      return status(Pipeline.NO_KAFKA, fault);
    } else if (allRead.getCount() > 0) {
      return status(Pipeline.LOADING, LOADING);
    } else if (!jobRunning) {
      return status(Pipeline.NO_JOB, "The job is not running. Runs wait until it is back.");
    }
    return status(Pipeline.READY, "");
  }

  private static Status status(Pipeline pipeline, String message) {
    return new Status(pipeline, message, Uploads.LIMIT_BYTES, ProblemReader.formats());
  }

  /** Waits until every id and its outcome are known. A long backlog of snapshots may be left. */
  void awaitAnswers() throws InterruptedException {
    await(answersRead);
  }

  /** Waits until the charts are whole too. */
  void awaitSnapshots() throws InterruptedException {
    await(allRead);
  }

  private void await(CountDownLatch needed) throws InterruptedException {
    if (!allRead.await(LOAD_PATIENCE_SECONDS, TimeUnit.SECONDS) && needed.getCount() > 0) {
      throw new Refusal(HttpStatus.SERVICE_UNAVAILABLE, status().message() + " Try again shortly.");
    }
  }

  private static void add(RunStore store, Received<Command> record) {
    if (record.value() instanceof Request request) {
      var facts = RequestFacts.of(request, record.headers());
      store.requested(request.id(), record.offset(), record.timestamp(), facts);
    }
  }

  /** Returns a latch that opens when the topic's backlog has been read. */
  private <T> CountDownLatch follow(
      String name,
      CountDownLatch after,
      Supplier<TopicReader<T>> open,
      Consumer<Received<T>> each) {
    var read = new CountDownLatch(1);
    repeat(
        name,
        () -> {
          try (TopicReader<T> reader = open.get()) {
            after.await();
            reader.scan(each);
            faults.remove(name);
            read.countDown();
            while (!Thread.currentThread().isInterrupted()) {
              List<Received<T>> records = reader.poll(LONG_POLL);
              records.forEach(each);
              if (!records.isEmpty() && records.size() < BACKLOG) {
                Thread.sleep(GATHER_MILLIS);
              }
            }
          }
        });
    return read;
  }

  /** Runs a task again and again, whatever stops it, until the feed is closed. */
  private void repeat(String name, Task task) {
    Runnable loop =
        () -> {
          try {
            while (true) {
              try {
                task.run();
              } catch (PipelineException e) {
                faults.put(name, String.valueOf(e.getMessage()));
              } catch (RuntimeException | OutOfMemoryError e) {
                faults.put(name, "The monitor cannot read the " + name + ": " + e);
              }
              Thread.sleep(PAUSE.toMillis());
            }
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    var thread = new Thread(loop, "neurosa-monitor-" + name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(PAUSE.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    client.close();
  }
}
