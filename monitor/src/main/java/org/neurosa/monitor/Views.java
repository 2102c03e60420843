package org.neurosa.monitor;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Sense;
import org.neurosa.StopReason;
import org.neurosa.Violation;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.formats.Reading;

/** The API's answers, which {@code openapi.yaml} describes. They are immutable. */
final class Views {
  private static final ObjectMapper JSON =
      new ObjectMapper().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

  private Views() {}

  /** Returns a view as one line of JSON. */
  static String json(Object view) {
    try {
      return JSON.writeValueAsString(view);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  enum State {
    QUEUED,
    RUNNING,
    FINISHED,
    FAILED,
    REJECTED;

    boolean isOpen() {
      return this == QUEUED || this == RUNNING;
    }
  }

  enum Pipeline {
    LOADING,
    READY,
    NO_JOB,
    NO_KAFKA
  }

  record Status(Pipeline pipeline, String message, long uploadLimitBytes, List<String> formats) {}

  record Failure(String error, String message) {}

  record Runs(List<Summary> runs, int total) {}

  record Rejections(List<Rejected> rejections, int total) {}

  record Rejected(
      @Nullable String id, Rejection.Code code, String message, long offset, long rejectedAt) {}

  record Summary(
      String id,
      @Nullable String file,
      State state,
      long submittedAt,
      @JsonUnwrapped @Nullable Best best,
      @Nullable StopReason stopReason,
      @Nullable String message) {}

  record Best(
      String problem,
      Sense sense,
      int variables,
      double objective,
      boolean feasible,
      org.neurosa.Status status,
      @Nullable Double bound,
      @Nullable Double gap) {}

  record Detail(
      @JsonUnwrapped Summary summary,
      @Nullable Setup setup,
      Limits limits,
      @Nullable Start start,
      @Nullable Progress progress,
      @Nullable Double stall,
      boolean recovering,
      @Nullable Long silentMillis,
      List<String> warnings,
      List<Timeline.Gain> gains,
      List<Timeline.Gain> bounds,
      List<Timeline.Sample> activity,
      List<Pauses.Pause> pauses,
      List<Timeline.Spikes> raster,
      List<Timeline.Share> contributions,
      @Nullable String assignment,
      @Nullable List<Double> values,
      @Nullable List<Violation> violations,
      @Nullable List<String> conflict,
      @Nullable Rejected rejection,
      Revisions.@Nullable View standing) {}

  /** A change that Kafka has, with a revision that includes it if the caller waited for one. */
  record Sent(String id, long offset, @Nullable Long revision) {}

  record WithResult(@JsonUnwrapped Detail run, @JsonRawValue @Nullable String result) {}

  record Setup(String mapping, int pes, String seed, @Nullable String kernel, @Nullable Long hits) {
    /** Makes that of a run with no result yet. */
    Setup(String mapping, int pes, String seed, @Nullable String kernel) {
      this(mapping, pes, seed, kernel, null);
    }
  }

  /** Of a run that starts from a given solution, with the run that found it if that is known. */
  record Start(@Nullable String parent, @Nullable Long parentMillis) {}

  record HowRead(String summary, List<String> warnings) {
    static HowRead of(Reading reading) {
      return new HowRead(reading.summary(RejectedException::field), reading.problem().warnings());
    }
  }

  record Limits(
      @Nullable Long timeLimitMillis,
      @Nullable Long sweeps,
      @Nullable Long steps,
      @Nullable Double target) {}

  record Progress(
      long round, long sweeps, long steps, long updates, long elapsedMillis, long foundAtMillis) {}

  /** The best solution of a run that has not ended, in the fields of a result. */
  record Interim(String id, @JsonUnwrapped Best best, String assignment, List<Double> values) {}

  record Labelled(
      @JsonUnwrapped Interim solution, List<String> labels, List<Violation> violations) {}

  record Graph(List<String> labels, List<List<Integer>> edges) {}
}
