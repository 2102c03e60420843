package org.neurosa.cli.service;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.neurosa.cli.console.Failures;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Topics;
import org.neurosa.jobs.JobSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prepares a Kafka cluster for the job. */
@Command(
    name = "topics",
    description = "Creates and checks the topics, or prints what an administrator must set up.",
    footer = "  neurosa topics --print --topic-prefix lab")
public final class TopicsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--print",
      description = "Print the commands that create the topics and ACLs. It needs no broker.")
  private boolean print;

  @Mixin private JobFlags jobFlags;
  @Mixin private KafkaFlags kafkaFlags;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    KafkaSettings kafka = kafkaFlags.settings();
    JobSettings job = jobFlags.applyTo(JobSettings.of(kafka));
    if (print) {
      out.print(AdminScript.of(job));
      return 0;
    }
    List<String> made = job.createTopics() ? Topics.create(kafka, job.recordBytes()) : List.of();
    PrintWriter err = spec.commandLine().getErr();
    Topics.replicationRisks(kafka).forEach(risk -> err.println("warning: " + risk));
    var faults = new ArrayList<>(Topics.check(kafka, job.recordBytes()));
    faults.addAll(Topics.retentionRisks(kafka));
    faults.forEach(fault -> err.println("error: " + fault));
    if (!faults.isEmpty()) {
      return Failures.FAILED;
    }
    for (Topic topic : Topic.values()) {
      String name = kafka.topic(topic);
      out.println((made.contains(name) ? "created " : "ok      ") + name);
    }
    return 0;
  }
}
