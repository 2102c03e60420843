package org.neurosa.cli.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.neurosa.highs.Helpers;

/**
 * Serves the Python package: answers each line of standard input with one line. The line {@code
 * cancel} gets none, and ends the latest request's run with its best answer. The loop ends when its
 * input closes, even in the middle of a run, so it cannot outlive its parent however that ends.
 */
public final class WorkerLoop {
  /**
   * How the modelling tools' requests start. Loading the JSON parser takes as long as starting
   * HiGHS.
   */
  private static final String OF_A_MODEL = "{\"problem\": \"model\"";

  private WorkerLoop() {}

  public static void serve(PrintWriter out) throws IOException {
    var in = new BufferedReader(new InputStreamReader(System.in, UTF_8), 1 << 16);
    var worker = new Worker(out::println);
    ExecutorService solving = Executors.newSingleThreadExecutor();
    var latest = new AtomicBoolean();
    try {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (line.equals("cancel")) {
          latest.set(true);
        } else {
          if (line.startsWith(OF_A_MODEL)) {
            Helpers.startAhead();
          }
          String request = line;
          var cancelled = new AtomicBoolean();
          latest = cancelled;
          solving.execute(() -> out.println(worker.answer(request, cancelled::get)));
        }
      }
    } finally {
      solving.shutdownNow();
    }
  }
}
