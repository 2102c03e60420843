package org.neurosa.cli.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.report.Sample;

/**
 * A figure of each instance, in the table and in its CSV file.
 *
 * @param total makes the table's last row from the figures of all instances
 */
record Column(
    String key,
    String heading,
    Style style,
    ToDoubleFunction<Score> value,
    ToDoubleFunction<Sample> total) {

  private static final List<Column> OWN =
      List.of(
          new Column(
              "best_known",
              "best known",
              Style.EXACT,
              s -> s.instance().bestKnown(),
              s -> Double.NaN),
          summed("best_gap", "best gap", s -> s.of(Trial::gap).max()),
          summed("mean_gap", "mean gap", s -> s.of(Trial::gap).mean()),
          summed("hits", "hits", s -> (double) s.hits(Trial::gap)),
          time("seconds_to_target", "to target", s -> s.of(Trial::secondsToTarget).median()),
          time("tts99_seconds", "TTS 99%", Score::timeToSolution),
          rate("updates_per_second", "updates/s", s -> s.of(Trial::updatesPerSecond).median()),
          percent("mean_gap_percent", "gap %", Trial::gap),
          summed("feasible", "feasible", s -> (double) s.answered(Trial::objective)),
          primal("primal_gap_percent", "primal %", Trial::objective),
          summed(
              "proven", "proven", s -> (double) s.trials().stream().filter(Trial::proven).count()));

  private static final List<Column> PEERS =
      List.of(
          summed("peer_mean_gap", "peer gap", s -> s.of(Trial::peerGap).mean()),
          summed("peer_hits", "peer hits", s -> (double) s.hits(Trial::peerGap)),
          time("seconds_to_peer", "to peer", s -> s.of(Trial::secondsToPeer).median()),
          rate(
              "peer_updates_per_second",
              "peer upd/s",
              s -> s.of(trial -> trial.peer().updatesPerSecond()).median()),
          percent("peer_mean_gap_percent", "peer gap %", Trial::peerGap),
          summed(
              "peer_feasible",
              "peer feas.",
              s -> (double) s.answered(trial -> trial.peer().objective())),
          primal("peer_primal_gap_percent", "peer prim.", trial -> trial.peer().objective()));

  enum Style {
    EXACT,
    AMOUNT,
    SECONDS,
    RATE
  }

  static List<Column> all(boolean withPeer) {
    return withPeer ? Stream.concat(OWN.stream(), PEERS.stream()).toList() : OWN;
  }

  private static Column summed(String key, String heading, ToDoubleFunction<Score> value) {
    return new Column(key, heading, Style.AMOUNT, value, Sample::sum);
  }

  private static Column percent(String key, String heading, ToDoubleFunction<Trial> gap) {
    return new Column(key, heading, Style.AMOUNT, score -> score.percent(gap), Sample::mean);
  }

  private static Column primal(String key, String heading, ToDoubleFunction<Trial> objective) {
    return new Column(
        key,
        heading,
        Style.AMOUNT,
        score -> score.of(trial -> trial.primalGap(objective.applyAsDouble(trial))).mean(),
        Sample::mean);
  }

  private static Column time(String key, String heading, ToDoubleFunction<Score> value) {
    return new Column(key, heading, Style.SECONDS, value, Sample::median);
  }

  private static Column rate(String key, String heading, ToDoubleFunction<Score> value) {
    return new Column(key, heading, Style.RATE, value, Sample::median);
  }

  String cell(Score score) {
    return format(value.applyAsDouble(score));
  }

  String totalCell(List<Score> scores) {
    return style == Style.EXACT ? "" : format(total.applyAsDouble(Sample.of(scores, value)));
  }

  private String format(double figure) {
    if (!Double.isFinite(figure)) {
      return "-";
    }
    return switch (style) {
      case EXACT -> Text.number(figure);
      case AMOUNT -> Math.abs(figure) >= 1e4 ? Text.number(Math.rint(figure)) : digits(figure, 4);
      case SECONDS -> digits(figure, 3) + " s";
      case RATE -> figure >= 1e9 ? digits(figure / 1e9, 3) + " G" : digits(figure / 1e6, 3) + " M";
    };
  }

  private static String digits(double figure, int count) {
    return Text.number(BigDecimal.valueOf(figure).round(new MathContext(count)).doubleValue());
  }
}
