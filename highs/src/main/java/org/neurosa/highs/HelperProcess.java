package org.neurosa.highs;

import com.sun.jna.Native;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A helper process, as its parent sees it. No call waits for the process. */
final class HelperProcess {
  private static final String SHELL = "/bin/sh";
  private static final String NO_START = "its process could not start";

  /** Ctrl-C is for the parent, which ends the run with its best answer. */
  private static final String START = "trap '' INT; exec \"$@\" 3>&1 >/dev/null 2>&1";

  /**
   * Java cannot send these signals. A paused helper would not see its parent go, so this also kills
   * it then.
   */
  private static final String SIGNALLER =
      "trap '' INT TERM HUP; while read -r signal; do kill -s \"$signal\" \"$0\"; done; kill -s KILL \"$0\"";

  /** They make it start soon and small, and leave no files when it crashes. */
  private static final List<String> JVM_FLAGS =
      List.of(
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1",
          "-Xms16m",
          "-Xmn8m",
          "-Xss8m",
          "-XX:-UsePerfData",
          "-XX:+SuppressFatalErrorMessage",
          "-XX:-CreateCoredumpOnCrash",
          "-Djna.nosys=true",
          "-Djna.platform.library.path=");

  /** A helper that is no longer wanted has this long to finish starting. */
  private static final long STARTING_SECONDS = 10;

  final String library;
  private final Consumer<News> listener;
  private final ExecutorService writer = Executors.newSingleThreadExecutor(HelperProcess::daemon);
  private @Nullable Process process;
  private @Nullable Process signaller;
  private @Nullable ObjectOutputStream out;

  /** Until then it has files of its own in the temporary folder, and gets no signal. */
  private boolean started;

  private boolean paused;
  private boolean killed;

  /** The listener hears all news on a thread of this process's own, and last that it has failed. */
  HelperProcess(String library, Consumer<News> listener) {
    this.library = library;
    this.listener = listener;
    writer.execute(this::start);
  }

  static Thread daemon(Runnable task) {
    var thread = new Thread(task, "neurosa-highs");
    thread.setDaemon(true);
    return thread;
  }

  private synchronized void start() {
    try {
      if (!killed) {
        Path folder = Objects.requireNonNull(jarOf(HelperMain.class).getParent());
        var builder =
            new ProcessBuilder(command(folder))
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        builder
            .environment()
            .keySet()
            .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process child = builder.start();
        process = child;
        out = new ObjectOutputStream(child.getOutputStream());
        daemon(() -> read(child)).start();
      }
    } catch (IOException e) {
      // The system may be short of memory or processes just now, or have killed this one at birth.
      cannotStart(Files.exists(Path.of(SHELL)) ? News.Kind.FAILED : News.Kind.UNAVAILABLE, e);
    } catch (URISyntaxException | RuntimeException e) {
      cannotStart(News.Kind.UNAVAILABLE, e);
    }
  }

  private void cannotStart(News.Kind kind, Exception cause) {
    News news = News.of(kind, NO_START + ": " + cause.getMessage());
    daemon(() -> listener.accept(news)).start();
  }

  /**
   * The class path is relative, since it cannot hold a colon, and Flink keeps a job's jar in a
   * folder that is named by host and port.
   */
  private List<String> command(Path folder) throws IOException, URISyntaxException {
    Path temporary = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    var command =
        new ArrayList<>(
            List.of(
                SHELL,
                "-c",
                START,
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(JVM_FLAGS);
    command.addAll(
        List.of(
            "-Djava.io.tmpdir=" + temporary,
            "-Djna.tmpdir=" + temporary,
            "-cp",
            folder.relativize(jarOf(HelperMain.class))
                + File.pathSeparator
                + folder.relativize(jarOf(Native.class)),
            HelperMain.class.getName(),
            library.isEmpty() ? "" : Path.of(library).toAbsolutePath().toString()));
    return command;
  }

  private static Path jarOf(Class<?> type) throws IOException, URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toRealPath();
  }

  private void read(Process from) {
    String fault = NO_START;
    try (var in = new ObjectInputStream(from.getInputStream())) {
      in.setObjectInputFilter(
          ObjectInputFilter.Config.createFilter("org.neurosa.highs.*;java.lang.*;!*"));
      fault = "its process has ended, perhaps for lack of memory";
      hasStarted();
      while (true) {
        listener.accept((News) in.readObject());
      }
    } catch (IOException | ClassNotFoundException | RuntimeException | OutOfMemoryError ended) {
      kill();
      listener.accept(News.of(News.Kind.FAILED, fault));
    }
  }

  private synchronized void hasStarted() {
    started = true;
    if (killed) {
      destroy();
    } else if (paused) {
      signal("STOP");
    }
  }

  synchronized void send(Serializable order) {
    if (!killed) {
      writer.execute(() -> write(order));
    }
  }

  private void write(Serializable order) {
    try {
      if (out != null) {
        out.writeObject(order);
        out.reset();
        out.flush();
      }
    } catch (IOException e) {
      // The reader then sees the end of the news, and says so.
      kill();
    }
  }

  /** Takes the core from the process, wherever HiGHS is, or gives it back. */
  synchronized void setPaused(boolean wanted) {
    if (paused != wanted && started && !killed) {
      signal(wanted ? "STOP" : "CONT");
    }
    paused = wanted;
  }

  private void signal(String name) {
    try {
      if (signaller == null) {
        signaller =
            new ProcessBuilder(
                    SHELL, "-c", SIGNALLER, Long.toString(Objects.requireNonNull(process).pid()))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
      }
      signaller.getOutputStream().write((name + "\n").getBytes(StandardCharsets.US_ASCII));
      signaller.getOutputStream().flush();
    } catch (IOException e) {
      kill();
    }
  }

  synchronized boolean isPaused() {
    return paused;
  }

  synchronized void kill() {
    killed = true;
    writer.shutdownNow();
    if (started) {
      destroy();
    } else {
      CompletableFuture.delayedExecutor(STARTING_SECONDS, TimeUnit.SECONDS).execute(this::destroy);
    }
  }

  /** The signaller goes first, so that it never signals a later process of the same number. */
  private synchronized void destroy() {
    Stream.of(signaller, process)
        .filter(Objects::nonNull)
        .forEach(each -> each.toHandle().destroyForcibly());
  }
}
