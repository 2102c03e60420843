package org.neurosa.monitor;

import io.javalin.http.Context;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.neurosa.engine.spelling.Names;

/**
 * What the monitor knows, for Prometheus. Only open standing runs have series of their own, so
 * their number has a bound.
 */
final class Metrics {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final RunStore store;

  Metrics(RunStore store, Feed feed) {
    this.store = store;
    gauge(
        "ready",
        "1 while Kafka and the job are there.",
        values -> values.call(feed.status().pipeline() == Views.Pipeline.READY ? 1 : 0));
    gauge(
        "runs",
        "The runs that the monitor lists. Those in the state queued are the queue.",
        values -> {
          List<Views.Summary> runs = store.summaries();
          for (Views.State state : Views.State.values()) {
            values.call(
                (double) runs.stream().filter(run -> run.state() == state).count(),
                Names.of(state));
          }
        },
        "state");
    ofStandingRuns(
        "revision", "The latest revision with an answer.", run -> (double) run.latest().revision());
    ofStandingRuns(
        "feasible", "1 if the latest answer is feasible.", run -> run.latest().feasible() ? 1 : 0);
    ofStandingRuns(
        "lag_seconds",
        "From the latest change that was answered to its answer.",
        run -> (double) run.lagMillis() / 1000);
    CounterWithCallback.builder()
        .name("neurosa_moves_total")
        .help("The variables moved in the answers that the monitor has read.")
        .labelNames("run")
        .callback(
            values ->
                store
                    .standing()
                    .forEach(run -> values.call((double) run.moves(), run.latest().id())))
        .register(registry);
    CounterWithCallback.builder()
        .name("neurosa_rejections_total")
        .help("The rejected requests and changes that the monitor has read.")
        .labelNames("code")
        .callback(
            values ->
                store
                    .rejectionsByCode()
                    .forEach((code, count) -> values.call((double) count, code.name())))
        .register(registry);
    JvmMemoryMetrics.builder().register(registry);
  }

  private void gauge(
      String name, String help, Consumer<GaugeWithCallback.Callback> values, String... labels) {
    GaugeWithCallback.builder()
        .name("neurosa_" + name)
        .help(help)
        .labelNames(labels)
        .callback(values)
        .register(registry);
  }

  private void ofStandingRuns(String name, String help, ToDoubleFunction<Revisions.Totals> value) {
    gauge(
        name,
        help,
        values ->
            store
                .standing()
                .forEach(run -> values.call(value.applyAsDouble(run), run.latest().id())),
        "run");
  }

  void reply(Context call) throws IOException {
    PrometheusTextFormatWriter writer = PrometheusTextFormatWriter.create();
    writer.write(call.contentType(writer.getContentType()).outputStream(), registry.scrape());
  }
}
