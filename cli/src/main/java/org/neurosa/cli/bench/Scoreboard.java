package org.neurosa.cli.bench;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neurosa.Result;
import org.neurosa.cli.report.Chart;
import org.neurosa.cli.report.Chart.Mark;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.cli.report.Report;
import org.neurosa.formats.text.Quote;

/** Writes a benchmark's table and CSV files as it goes, and its totals and plots at the end. */
final class Scoreboard implements AutoCloseable {
  private final Report report;
  private final PrintWriter out;
  private final boolean withPeer;
  private final List<Column> columns;
  private final int nameWidth;
  private final CsvFile runs;
  private final CsvFile instances;
  private final List<Score> scores = new ArrayList<>();

  Scoreboard(Report report, PrintWriter out, List<Instance> planned, boolean withPeer) {
    this.report = report;
    this.out = out;
    this.withPeer = withPeer;
    columns = Column.all(withPeer);
    nameWidth = planned.stream().mapToInt(i -> Quote.plain(i.name()).length()).reduce(8, Math::max);
    runs =
        report.csv(
            "runs",
            "instance,seed,pes,kernel,objective,best_known,gap,seconds,seconds_to_target,"
                + "updates_per_second,peer_objective,peer_gap,peer_seconds,seconds_to_peer,"
                + "peer_updates_per_second,feasible,status,bound");
    String keys = columns.stream().map(Column::key).collect(Collectors.joining(","));
    instances = report.csv("instances", "instance,runs," + keys);
  }

  void add(Trial trial) {
    Result result = trial.result();
    runs.row(
        trial.instance().name(),
        result.seed(),
        result.pes(),
        result.kernel(),
        result.objective(),
        trial.instance().bestKnown(),
        trial.gap(),
        trial.seconds(),
        trial.secondsToTarget(),
        trial.updatesPerSecond(),
        trial.peer().objective(),
        trial.peerGap(),
        trial.peer().seconds(),
        trial.secondsToPeer(),
        trial.peer().updatesPerSecond(),
        result.feasible(),
        result.status(),
        result.bound() == null ? Double.NaN : result.bound());
    runs.flush();
  }

  void add(Score score) {
    if (scores.isEmpty()) {
      print("instance", Column::heading);
    }
    scores.add(score);
    print(score.instance().name(), column -> column.cell(score));
    var cells = new ArrayList<Object>(List.of(score.instance().name(), score.trials().size()));
    columns.forEach(column -> cells.add(column.value().applyAsDouble(score)));
    instances.row(cells.toArray());
    instances.flush();
  }

  /** Prints the totals, and returns the page of plots. */
  Path finish(String title, String setting) {
    print("total", column -> column.totalCell(scores));
    var summary = new ArrayList<>(List.of("At the best known: " + atBestKnown(Trial::gap)));
    long infeasible =
        scores.stream()
            .mapToLong(score -> score.trials().size() - score.answered(Trial::objective))
            .sum();
    if (infeasible > 0) {
      summary.add("Infeasible: " + infeasible + " of the runs, which only the primal gap counts.");
    }
    if (withPeer) {
      summary.add("The peer: " + atBestKnown(Trial::peerGap));
      summary.add(
          "Ahead of the peer on %s, level on %s, behind on %s."
              .formatted(
                  scores.stream().filter(score -> score.lead() > 0).count(),
                  scores.stream().filter(score -> score.lead() == 0).count(),
                  scores.stream().filter(score -> score.lead() < 0).count()));
    }
    out.println();
    summary.forEach(out::println);
    summary.add(0, setting);
    return report.page("bench", title, summary, charts());
  }

  private String atBestKnown(ToDoubleFunction<Trial> gap) {
    return "%s of %s instances, in %s of %s runs."
        .formatted(
            scores.stream().filter(score -> score.hits(gap) > 0).count(),
            scores.size(),
            scores.stream().mapToLong(score -> score.hits(gap)).sum(),
            scores.stream().mapToInt(score -> score.trials().size()).sum());
  }

  private List<Chart> charts() {
    Chart gaps = chart("Gap to the best known", "The mean over seeds. Below 0 is worse.", "gap, %");
    plot(gaps, "NeuroSA", score -> score.percent(Trial::gap));
    Chart times =
        chart("Time to the best known", "A point is missing where it was not reached.", "seconds");
    plot(times, "median time to target", score -> score.of(Trial::secondsToTarget).median());
    plot(times, "99% time to solution", Score::timeToSolution);
    Chart rates =
        chart("Updates per second", "Over all cores; the median over seeds.", "updates/s");
    plot(rates, "NeuroSA", score -> score.of(Trial::updatesPerSecond).median());
    if (withPeer) {
      plot(gaps, "peer", score -> score.percent(Trial::peerGap));
      plot(times, "median time to the peer's value", s -> s.of(Trial::secondsToPeer).median());
      plot(rates, "peer", score -> score.of(trial -> trial.peer().updatesPerSecond()).median());
    }
    return List.of(gaps, times.logY(), rates.logY());
  }

  private Chart chart(String title, String caption, String yName) {
    return new Chart(title, caption, "", yName)
        .categories(scores.stream().map(score -> score.instance().name()).toList());
  }

  private void plot(Chart chart, String name, ToDoubleFunction<Score> figure) {
    List<Integer> places = IntStream.range(0, scores.size()).boxed().toList();
    chart.add(Mark.DOTS, name, places, i -> i, i -> figure.applyAsDouble(scores.get(i)));
  }

  private void print(String name, Function<Column, String> cell) {
    var line = new StringBuilder(Quote.plain(name));
    line.append(" ".repeat(nameWidth - line.length()));
    columns.forEach(column -> line.append(" %10s".formatted(cell.apply(column))));
    out.println(line);
  }

  @Override
  public void close() {
    runs.close();
    instances.close();
  }
}
