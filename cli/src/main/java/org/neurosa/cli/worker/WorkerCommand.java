package org.neurosa.cli.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * Answers each line of standard input with one line. It exits when its input closes, even in the
 * middle of a run, so it cannot outlive its parent however that ends.
 */
@Command(
    name = "worker",
    hidden = true,
    description = "Solves requests, one JSON line each, for the Python sampler.",
    footer = "  neurosa worker")
public final class WorkerCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    var in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    var worker = new Worker();
    ExecutorService solving = Executors.newSingleThreadExecutor();
    try {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        String request = line;
        solving.execute(() -> out.println(worker.answer(request)));
      }
    } finally {
      solving.shutdownNow();
    }
    return 0;
  }
}
