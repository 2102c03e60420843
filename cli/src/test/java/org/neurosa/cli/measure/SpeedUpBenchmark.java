package org.neurosa.cli.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;

/**
 * Counts how many times as many sweeps two PEs need for the cut that more PEs reach, each as a mean
 * over seeds. Arguments: SWEEPS SEEDS MOST_PES PLOT.svg GRAPH..., where {@code glass16} is a
 * Gaussian spin glass on a cubic lattice of that side.
 */
public final class SpeedUpBenchmark {
  private static final long FIRST_SEED = 7001;
  private static final String[] COLOURS = {
    "#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee", "#aa3377"
  };

  private SpeedUpBenchmark() {}

  /** The cut of each seed's run after so many sweeps, and the CPU time of a PE's sweep. */
  private record Runs(List<NavigableMap<Long, Double>> gains, double nanosPerSweep) {
    double cut(long sweeps) {
      return gains.stream()
          .mapToDouble(run -> run.floorEntry(sweeps).getValue())
          .average()
          .orElseThrow();
    }

    /** Returns the sweeps to a mean cut, or {@code most} if they were too few. */
    long sweepsTo(double cut, long most) {
      return gains.stream()
          .flatMap(run -> run.keySet().stream())
          .filter(sweeps -> cut(sweeps) >= cut)
          .min(Long::compare)
          .orElse(most);
    }
  }

  public static void main(String[] args) throws IOException {
    long sweeps = Long.parseLong(args[0]);
    int seeds = Integer.parseInt(args[1]);
    int mostPes = Integer.parseInt(args[2]);
    var lines = new LinkedHashMap<String, List<Double>>();
    for (String graph : List.of(args).subList(4, args.length)) {
      Problem problem =
          graph.matches("glass\\d+")
              ? glass(Integer.parseInt(graph.substring(5)))
              : ProblemReader.read(graph, ProblemText.load(Path.of(graph)), ReadOptions.DEFAULTS)
                  .problem();
      String name = Path.of(graph).getFileName().toString().replace(".txt", "");
      Runs two = run(problem, 2, sweeps * mostPes / 2, seeds);
      var line = new ArrayList<>(List.of(1.0));
      for (int pes = 8; pes <= mostPes; pes *= 2) {
        Runs many = run(problem, pes, sweeps, seeds);
        line.add((double) two.sweepsTo(many.cut(sweeps), sweeps * mostPes / 2) / (double) sweeps);
        System.out.printf(
            Locale.ROOT,
            "%s, %d PEs: cut %.1f for %.1f with 2; speed-up %.1f, at %.2f times the CPU time a sweep%n",
            name,
            pes,
            many.cut(sweeps),
            two.cut(sweeps),
            line.get(line.size() - 1),
            many.nanosPerSweep / two.nanosPerSweep);
      }
      lines.put(name, line);
    }
    Files.writeString(Path.of(args[3]), plot(lines), UTF_8);
  }

  private static Runs run(Problem problem, int pes, long sweeps, int seeds) {
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    var gains = new ArrayList<NavigableMap<Long, Double>>();
    long before = system.getProcessCpuTime();
    long done = 0;
    for (int seed = 0; seed < seeds; seed++) {
      var run = new TreeMap<>(Map.of(0L, 0.0));
      Result result =
          new Solver(Options.defaults().withSeed(FIRST_SEED + seed).withPes(pes).withSweeps(sweeps))
              .onGain(gain -> run.put(gain.sweeps(), gain.objective()))
              .solve(problem);
      done += pes * result.sweeps();
      gains.add(run);
    }
    return new Runs(gains, (double) (system.getProcessCpuTime() - before) / (double) done);
  }

  private static Problem glass(int side) {
    var random = new Random(1);
    int sites = side * side * side;
    ProblemBuilder lattice = Problem.builder(ProblemKind.MAXCUT).variables(sites);
    for (int v = 0; v < sites; v++) {
      for (int step = 1; step < sites; step *= side) {
        lattice.term(
            v,
            v / step % side == side - 1 ? v - (side - 1) * step : v + step,
            random.nextGaussian());
      }
    }
    return lattice.build();
  }

  /** Both axes count in doublings. */
  private static String plot(Map<String, List<Double>> lines) {
    var svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' width='560' height='380' font-family='sans-serif' font-size='13'>\n<rect width='560' height='380' fill='white'/>\n");
    for (int i = 0; i <= 4; i++) {
      svg.append(
          "<path d='M60 %d H460' stroke='#ddd'/><text x='35' y='%d'>%d</text><text x='%d' y='350'>%d</text>\n"
              .formatted(y(1 << i), y(1 << i) + 4, 1 << i, 55 + 100 * i, 2 << i));
    }
    svg.append(
        "<text x='245' y='372'>PEs</text><text x='10' y='20'>Speed-up over 2 PEs, in sweeps a PE</text>\n");
    svg.append(
        "<path d='M60 %d L460 %d' stroke='#888' stroke-dasharray='5'/>\n".formatted(y(1), y(16)));
    int count = 0;
    for (Map.Entry<String, List<Double>> line : lines.entrySet()) {
      String colour = COLOURS[count++ % COLOURS.length];
      svg.append("<polyline fill='none' stroke-width='2' stroke='%s' points='".formatted(colour));
      for (int i = 0; i < line.getValue().size(); i++) {
        svg.append(i == 0 ? 60 : 160 + 100 * i)
            .append(',')
            .append(y(line.getValue().get(i)))
            .append(' ');
      }
      svg.append(
          "'/><text x='475' y='%d' fill='%s'>%s</text>\n"
              .formatted(40 + 20 * count, colour, line.getKey()));
    }
    return svg.append("</svg>\n").toString();
  }

  private static int y(double speedUp) {
    return (int) Math.round(320 - 70 * Math.log(speedUp) / Math.log(2));
  }
}
