package org.neurosa.highs;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The helper processes of this JVM. It keeps them within a budget of memory and cores, lends an
 * idle one to the next job, and ends those that nobody asks about.
 */
public final class Helpers {
  /** Names a build of HiGHS to use in place of the bundled one. */
  public static final String LIBRARY_PROPERTY = "neurosa.highs";

  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final long TICK_MILLIS = 200;

  /** A job that is given up has this long to stop, before its process is killed. */
  private static final long STOPPING_MILLIS = 300;

  /** A job that nobody has asked about for this long gives up its core. */
  private static final long NEGLECTED_MILLIS = 2000;

  /** After this long, an idle or neglected process is ended. */
  private static final long FORGOTTEN_MILLIS = 60_000;

  /** What the smallest job may take. A process that has had a much larger one is not kept. */
  public static final long LEAST_BYTES = 384L << 20;

  private static final List<Helper> ALL = new ArrayList<>();

  private static boolean watched;

  private Helpers() {}

  /**
   * A quarter of the machine's or the container's memory. The launcher sizes the heap to leave that
   * free.
   */
  private static final class Budget {
    static final long BYTES =
        Math.max(
            3 * LEAST_BYTES,
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize()
                / 4);
  }

  /**
   * Returns the most that one job can get of what it would like. The largest short job fits beside
   * the largest search for a proof.
   */
  public static long affordable(long bytes, Job.Effort effort) {
    return bytes <= LEAST_BYTES
        ? LEAST_BYTES
        : Math.min(bytes, Budget.BYTES / 3 * (effort.thorough() ? 2 : 1));
  }

  /**
   * Starts a job, or returns nothing if it has to wait. A search for a proof may last for hours, so
   * it leaves room for one short job. A short job waits for a free core.
   */
  public static Optional<Running> start(Job job) {
    synchronized (ALL) {
      boolean thorough = job.effort().thorough();
      long wanted =
          job.bytes()
              + (thorough ? LEAST_BYTES : 0)
              + ALL.stream().mapToLong(helper -> helper.job == null ? 0 : helper.bytes).sum();
      if ((wanted > 3 * LEAST_BYTES && wanted > Budget.BYTES)
          || (!thorough && working().count() > CORES)) {
        return Optional.empty();
      }
      String library = System.getProperty(LIBRARY_PROPERTY, "");
      Helper helper =
          ALL.stream()
              .filter(
                  idle ->
                      idle.job == null
                          && idle.process.library.equals(library)
                          && idle.priority == Thread.currentThread().getPriority())
              .findFirst()
              .orElseGet(() -> add(library));
      var running = new Running(helper);
      helper.job = running;
      helper.bytes = job.bytes();
      helper.process.send(job);
      running.resume();
      return Optional.of(running);
    }
  }

  /**
   * Starts a process if there is none, so that it is ready by the time that a model has been read.
   */
  public static void startAhead() {
    synchronized (ALL) {
      if (ALL.isEmpty()) {
        add(System.getProperty(LIBRARY_PROPERTY, "")).askedAt = now();
      }
    }
  }

  private static Helper add(String library) {
    var helper = new Helper(library);
    ALL.add(helper);
    if (!watched) {
      watched = true;
      HelperProcess.daemon(Helpers::watch).start();
    }
    return helper;
  }

  private static Stream<Helper> working() {
    return ALL.stream().filter(helper -> helper.job != null && !helper.process.isPaused());
  }

  private static long now() {
    return System.nanoTime() / 1_000_000;
  }

  private static void watch() {
    synchronized (ALL) {
      try {
        while (!ALL.isEmpty()) {
          ALL.wait(TICK_MILLIS);
          List.copyOf(ALL).forEach(Helper::check);
        }
      } catch (InterruptedException e) {
        List.copyOf(ALL).forEach(helper -> helper.end(News.of(News.Kind.DROPPED, "")));
      }
      watched = false;
    }
  }

  /** A process, and the job that it has. All of it is guarded by the lock of {@link #ALL}. */
  private static final class Helper {
    final HelperProcess process;

    /**
     * A process inherits a low priority from the thread that asks for it, and cannot give that up.
     */
    final int priority = Thread.currentThread().getPriority();

    @Nullable Running job;
    long bytes;
    long askedAt;

    Helper(String library) {
      process = new HelperProcess(library, this::hear);
    }

    private void hear(News news) {
      synchronized (ALL) {
        if (news.kind() == News.Kind.FAILED
            || news.kind() == News.Kind.UNAVAILABLE
            || (news.isLast() && (bytes > 2 * LEAST_BYTES || ALL.size() > 2 * CORES))) {
          end(news);
        } else if (job != null) {
          job.news.add(news);
          if (news.isLast()) {
            job = null;
            askedAt = now();
            process.setPaused(false);
          }
        }
      }
    }

    void check() {
      long silence = now() - askedAt;
      if (silence > (job != null && job.givenUp ? STOPPING_MILLIS : FORGOTTEN_MILLIS)) {
        end(News.of(News.Kind.DROPPED, ""));
      } else if (job != null && silence > NEGLECTED_MILLIS) {
        process.setPaused(true);
      }
    }

    void end(News last) {
      process.kill();
      ALL.remove(this);
      if (job != null) {
        job.news.add(last);
        job = null;
      }
    }
  }

  /** A job that a helper has been given. */
  public static final class Running {
    private final Helper helper;
    private final BlockingQueue<News> news = new LinkedBlockingQueue<>();
    private boolean givenUp;

    private Running(Helper helper) {
      this.helper = helper;
    }

    private void whileAtWork(Runnable action) {
      synchronized (ALL) {
        if (equals(helper.job)) {
          helper.askedAt = now();
          action.run();
        }
      }
    }

    /** Lets it work. If that makes too many, the job that was asked about least lately pauses. */
    public void resume() {
      whileAtWork(
          () -> {
            helper.process.setPaused(false);
            working()
                .sorted(Comparator.comparingLong(other -> -other.askedAt))
                .skip(CORES + 1L)
                .toList()
                .forEach(other -> other.process.setPaused(true));
          });
    }

    public void pause() {
      whileAtWork(() -> helper.process.setPaused(true));
    }

    /** Passes on a solution from elsewhere. */
    public void hint(double[] values) {
      whileAtWork(() -> helper.process.send(values));
    }

    /** Returns the next news, or null if there is none in time. */
    public @Nullable News poll(long nanos) throws InterruptedException {
      return news.poll(nanos, TimeUnit.NANOSECONDS);
    }

    /** Gives the job up. Its core is free within a second. */
    public void giveUp() {
      whileAtWork(
          () -> {
            givenUp = true;
            helper.process.setPaused(false);
            helper.process.send(new Job.Stop());
          });
    }
  }
}
