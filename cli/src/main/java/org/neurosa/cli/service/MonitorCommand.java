package org.neurosa.cli.service;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.monitor.Monitor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Serves the web page alone. */
@Command(
    name = "monitor",
    description = "Serves the web page and the HTTP API of a pipeline that runs elsewhere.",
    footer = "  neurosa monitor --bootstrap-server localhost:9092 --port 8090")
public final class MonitorCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private MonitorFlags monitorFlags;
  @Mixin private KafkaFlags kafka;

  @Override
  public Integer call() throws InterruptedException {
    try (Monitor monitor = Monitor.start(kafka.settings(), monitorFlags.settings());
        var interrupts = new Interrupts()) {
      spec.commandLine().getOut().println("ready: monitor at " + monitor.address());
      var stopped = new CountDownLatch(1);
      interrupts.onReceipt(stopped::countDown);
      stopped.await();
      return 0;
    }
  }
}
