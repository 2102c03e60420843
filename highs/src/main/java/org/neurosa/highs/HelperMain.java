package org.neurosa.highs;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * A helper process. It reads jobs, hints and stops from standard input, and ends with that. News
 * goes to descriptor 3, since HiGHS prints stray lines on standard output.
 */
public final class HelperMain {
  private static final int RLIMIT_DATA = 2;
  private static final int RLIMIT_CORE = 4;

  private final ObjectOutputStream out;
  private final BlockingQueue<Solve> waiting = new LinkedBlockingQueue<>();

  private HelperMain() throws IOException {
    out = new ObjectOutputStream(new BufferedOutputStream(new FileOutputStream("/dev/fd/3")));
    // The header tells the parent that the unpacked libraries are deleted, so a signal leaves none.
    out.flush();
  }

  /** Takes the path of the library, or an empty one for that which this jar holds. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    NativeLibrary library;
    try {
      library = arguments[0].isEmpty() ? bundled() : NativeLibrary.getInstance(arguments[0]);
    } catch (IOException | LinkageError e) {
      new HelperMain()
          .send(
              News.of(
                  News.Kind.UNAVAILABLE,
                  String.valueOf(e.getMessage()).lines().findFirst().orElse("")));
      return;
    }
    new HelperMain().serve(library);
  }

  private void serve(NativeLibrary library) throws InterruptedException {
    limit(RLIMIT_CORE, 0);
    var reader = new Thread(this::read);
    reader.setDaemon(true);
    reader.start();
    while (true) {
      Solve solve = waiting.take();
      long before = limit(RLIMIT_DATA, solve.job().bytes());
      News last;
      try {
        last = solve.run(library);
      } catch (RuntimeException | LinkageError e) {
        last = News.of(News.Kind.FAILED, String.valueOf(e.getMessage()));
      }
      limit(RLIMIT_DATA, before);
      send(last);
    }
  }

  private static NativeLibrary bundled() throws IOException {
    String resource =
        "ortools-"
            + Platform.RESOURCE_PREFIX
            + (Platform.isMac() ? "/libhighs.1.dylib" : "/libhighs.so.1");
    try (InputStream bytes = HelperMain.class.getResourceAsStream(resource)) {
      if (bytes == null) {
        throw new IOException("there is no build for " + Platform.RESOURCE_PREFIX);
      }
      Path copy = Files.createTempFile("highs", null);
      try {
        Files.write(copy, bytes.readAllBytes());
        return NativeLibrary.getInstance(copy.toString());
      } finally {
        Files.delete(copy);
      }
    }
  }

  /**
   * Sets the soft one of a resource's two limits, and returns what it was. Past that of data, an
   * allocation fails and ends this process.
   */
  private static long limit(int resource, long most) {
    long[] limits = new long[2];
    NativeLibrary system = NativeLibrary.getProcess();
    system.getFunction("getrlimit").invokeInt(new Object[] {resource, limits});
    long before = limits[0];
    limits[0] = most;
    system.getFunction("setrlimit").invokeInt(new Object[] {resource, limits});
    return before;
  }

  private void read() {
    try (var in = new ObjectInputStream(System.in)) {
      for (Solve latest = null; ; ) {
        Object order = in.readObject();
        if (order instanceof Job job) {
          latest = new Solve(job, this::send);
          waiting.add(latest);
        } else if (latest != null && order instanceof double[] values) {
          latest.hint(values);
        } else if (latest != null && order instanceof Job.Stop) {
          latest.stop();
        }
      }
    } catch (IOException | ClassNotFoundException | OutOfMemoryError ended) {
      exit();
    }
  }

  private void send(News news) {
    try {
      out.writeObject(news);
      out.reset();
      out.flush();
    } catch (IOException nobodyListens) {
      exit();
    }
  }

  /** The JVM's own exit would run the library's destructors beside a search in progress. */
  private static void exit() {
    NativeLibrary.getProcess().getFunction("_exit").invokeVoid(new Object[] {0});
  }
}
