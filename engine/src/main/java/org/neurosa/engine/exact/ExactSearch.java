package org.neurosa.engine.exact;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.highs.Helpers;
import org.neurosa.highs.Helpers.Running;
import org.neurosa.highs.Job;
import org.neurosa.highs.News;
import org.neurosa.highs.Program;

/**
 * A search that is a series of jobs for HiGHS. A job follows from the saved state, and only its
 * last news changes that, so a search that is restored starts the same job again.
 */
abstract class ExactSearch implements Stateful {
  private static final int MOST_FAULTS = 3;
  private static final long BYTES_PER_ENTRY = 2500;

  final Knowledge knowledge;
  private final long seed;
  private long jobs;
  private int faults;
  private @Nullable Job job;
  private @Nullable Running running;

  /** About what its jobs have cost, in nanoseconds, by a count that needs no clock. */
  private double counted;

  ExactSearch(Knowledge knowledge, long seed) {
    this.knowledge = knowledge;
    this.seed = seed;
  }

  /** Returns whether it has nothing to try as things stand. */
  abstract boolean isIdle();

  /** Makes the next job. */
  abstract Job next(RandomStream random);

  abstract void hear(News news);

  /** Passes on to a job in progress what has become known since it began. */
  void update(Running inProgress) {}

  final boolean mayWork() {
    return faults < MOST_FAULTS && (running != null || !isIdle());
  }

  final boolean isBusy() {
    return running != null;
  }

  final double counted() {
    return counted;
  }

  /** After a fault, which may have been a lack of memory, a job gets more. */
  final Job job(Program program, double[] start, Job.Effort effort, RandomStream random) {
    long bytes = (3 * Helpers.LEAST_BYTES / 4 + BYTES_PER_ENTRY * program.size()) << (2 * faults);
    return new Job(
        program,
        start,
        effort,
        random.nextInt(Integer.MAX_VALUE),
        Helpers.affordable(bytes, effort));
  }

  /** Has a job in progress from now on, unless no helper can be had. */
  final boolean start() {
    if (running == null) {
      try {
        job = job == null ? next(RandomStream.of(seed, jobs)) : job;
      } catch (InvalidInputException e) {
        faults = MOST_FAULTS;
        knowledge.warn("HiGHS could not be given a part of the model: " + e.getMessage());
        return false;
      }
      running = Helpers.start(job).orElse(null);
      job = running == null && knowledge.timed && !job.effort().thorough() ? null : job;
    }
    return running != null;
  }

  /**
   * Lets the job in progress work, and hears its news until a deadline. Returns whether it has
   * ended.
   */
  final boolean await(long deadlineNanos) throws InterruptedException {
    Running helper = Objects.requireNonNull(running);
    helper.resume();
    update(helper);
    for (News news; (news = helper.poll(deadlineNanos - System.nanoTime())) != null; ) {
      if (news.kind() == News.Kind.DROPPED) {
        running = null;
        return false;
      } else if (news.isLast()) {
        end(news);
        return true;
      } else if (knowledge.timed) {
        hear(news);
      }
    }
    return false;
  }

  private void end(News news) {
    Program program = Objects.requireNonNull(job).program();
    running = null;
    job = null;
    jobs++;
    counted +=
        5e6
            + 3000.0 * (double) program.size()
            + (double) news.iterations() * (30_000 + 0.5 * (double) program.size());
    if (news.kind() == News.Kind.UNAVAILABLE) {
      faults = MOST_FAULTS;
      knowledge.warn(
          "HiGHS cannot run here (" + news.message() + "), so the annealer worked alone");
    } else if (news.kind() == News.Kind.FAILED) {
      faults++;
      knowledge.warn(
          "HiGHS failed, and the search went on without that part of its work: " + news.message());
    } else {
      hear(news);
    }
  }

  final void pause() {
    if (running != null) {
      running.pause();
    }
  }

  final void resume() {
    if (running != null) {
      running.resume();
    }
  }

  final void close() {
    if (running != null) {
      running.giveUp();
    }
    running = null;
    job = null;
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(jobs).putInt(faults).putDouble(counted);
  }

  @Override
  public void load(StateReader in) {
    jobs = in.getLong();
    faults = in.getInt();
    counted = in.getDouble();
  }
}
