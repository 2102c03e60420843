package org.neurosa.connectors.flink;

import java.io.IOException;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobInfo;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.neurosa.connectors.AnswerWriter;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Transactional;

/** The job's two sinks. Each must run at parallelism 1. */
public final class Sinks {
  private Sinks() {}

  /** Writes at once and at least once: a transaction would allow one round per checkpoint. */
  public static Sink<Outgoing> atLeastOnce(KafkaSettings kafka, int recordBytes) {
    return KafkaSink.<Outgoing>builder()
        .setKafkaProducerConfig(kafka.producerProperties(recordBytes))
        .setProperty("register.producer.metrics", "false")
        .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
        .setRecordSerializer((outgoing, context, timestamp) -> outgoing.toRecord(kafka))
        .build();
  }

  /** Writes results and rejections exactly once; see {@link AnswerWriter}. */
  public static Sink<Transactional> answers(KafkaSettings kafka, String idPrefix, int recordBytes) {
    return context -> {
      MailboxExecutor mailbox = context.getMailboxExecutor();
      return new Writer(
          new AnswerWriter(
              kafka,
              idPrefix + "-answers",
              recordBytes,
              answeredOf(context.getJobInfo(), context.getTaskInfo()),
              failure -> mailbox.execute(() -> fail(failure), "an answer was not written")));
    };
  }

  /** Returns what the operators of this start of a job share. */
  public static Answered answeredOf(JobInfo job, TaskInfo task) {
    return Answered.of(job.getJobId() + "/" + task.getAttemptNumber());
  }

  private static void fail(Throwable cause) throws IOException {
    throw new IOException("The results and rejections cannot be written.", cause);
  }

  private record Writer(AnswerWriter answers) implements SinkWriter<Transactional> {
    @Override
    public void write(Transactional answer, Context context) {
      answers.write(answer);
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
      try {
        answers.flush();
      } catch (ExecutionException e) {
        fail(e);
      }
    }

    @Override
    public void close() {
      answers.close();
    }
  }
}
