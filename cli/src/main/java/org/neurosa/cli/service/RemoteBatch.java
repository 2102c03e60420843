package org.neurosa.cli.service;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HashSet;
import org.neurosa.Options;
import org.neurosa.cli.batch.Batch;
import org.neurosa.cli.batch.Row;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.flags.Requests;
import org.neurosa.cli.flags.RunFlags;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.records.Request;
import org.neurosa.engine.reading.ReadOptions;
import picocli.CommandLine;

/**
 * Sends several files to a service.
 *
 * @param prefix starts each id, which goes on with the file's name
 * @param fresh whether nobody can have used the ids
 */
record RemoteBatch(
    PipelineClient client,
    CommandLine command,
    ReadOptions read,
    RunFlags flags,
    String prefix,
    boolean fresh) {
  /** Open runs share the service's cores, so with {@code wait} each has them to itself in turn. */
  int run(Batch batch, boolean wait, boolean queue) {
    Options options = flags.options();
    if (!wait
        && (options.timeLimit().isPresent()
            || (options.sweeps().isEmpty() && options.steps().isEmpty()))) {
      command
          .getErr()
          .println(
              "warning: the runs will share the service's cores while their time limits pass. With --wait they take turns, and --sweeps gives each its work.");
    }
    var ids = new HashSet<String>();
    try (var interrupts = new Interrupts()) {
      return batch.run(
          1,
          interrupts,
          file -> {
            String name = prefix + "-" + file.getFileName();
            String id = name;
            for (int copy = 2; !ids.add(id); copy++) {
              id = name + "-" + copy;
            }
            return send(file, id, wait, queue, interrupts);
          });
    }
  }

  private Row send(Path file, String id, boolean wait, boolean queue, Interrupts interrupts) {
    Request request = Requests.checked(id, file, read, flags, new PrintWriter(Writer.nullWriter()));
    try (RemoteRun run =
        fresh ? RemoteRun.start(client, request) : RemoteRun.startOrJoin(client, request)) {
      while (!queue && run.answer().isEmpty() && run.isContested()) {
        run.poll();
      }
      if (wait) {
        new ResultWaiter(client, run, command).await(interrupts::received, false);
      }
      return run.answer().map(result -> Row.solved(file, id, result)).orElse(Row.sent(file, id));
    }
  }
}
