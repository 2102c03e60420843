package org.neurosa.formats;

import static java.util.stream.Collectors.joining;

import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;

/** Writes a problem in each format, from the formats' definitions and not from the readers. */
enum Writers {
  GSET("gset", "", p -> sizes(p) + pairs(p, 1, "%d %d %s\n", 1)),
  BIQ_MAC(
      "gset",
      "qubo",
      p ->
          "%d %d\n".formatted(p.variables(), p.variables() + p.terms())
              + each(p, 1, "%d %<d %s\n")
              + pairs(p, 1, "%d %d %s\n", 0.5)),
  QBSOLV(
      "qbsolv",
      "qubo",
      p ->
          "c a model\np qubo 0 %d %<d %d\n".formatted(p.variables(), p.terms())
              + each(p, 0, "%d %<d %s\n")
              + pairs(p, 0, "%d %d %s\n", 1)),
  COO(
      "coo",
      "ising",
      p -> "# vartype=SPIN\n" + pairs(p, 0, "%d %d %s\n", 1) + each(p, 0, "%d %<d %s\n")),
  QPLIB(
      "qplib",
      "qubo",
      p ->
          "name\nQBN\nminimize\n%d\n%d # terms\n%s0\n%d\n%s0\n"
              .formatted(
                  p.variables(),
                  p.terms(),
                  pairs(p, 1, "%2$d %1$d %3$s\n", 2),
                  p.variables(),
                  each(p, 1, "%d %s\n"))),
  DIMACS(
      "dimacs",
      "mis",
      p -> "p edge " + sizes(p) + each(p, 1, "n %d %s\n") + pairs(p, 1, "e %d %d\n", 1)),
  METIS(
      "metis",
      "",
      p ->
          sizes(p).strip()
              + " 1\n"
              + grid(p, "", (u, v, w) -> w == 0 ? "" : (v + 1) + " " + w + " ")),
  MATRIX_MARKET(
      "mtx",
      "",
      p ->
          "%%MatrixMarket matrix coordinate real symmetric\n"
              + (p.variables() + " " + sizes(p))
              + pairs(p, 1, "%2$d %1$d %3$s\n", 1)),
  MATRIX("matrix", "", p -> grid(p, ",", (u, v, w) -> Double.toString(w))),
  LABELLED_MATRIX(
      "matrix",
      "qubo",
      p ->
          each(p, 0, ";é%d")
              + "\n"
              + grid(
                      p,
                      ";",
                      (u, v, w) -> (v == 0 ? "é" + u + ";" : "") + (u == v ? p.linear(u) : w / 2))
                  .replace('.', ',')),
  EDGES("edges", "", p -> pairs(p, 0, "%d\t%d\t%s\n%2$d\t%1$d\t%3$s\n", 1)),
  CSV("csv", "", p -> "from,to,type,km\n" + pairs(p, 0, "\"é, %d\",\"é, %d\",road,%s\n", 1)),
  NETWORKX("networkx", "", p -> pairs(p, 0, "%d %d {'weight': %s}\n", 1)),
  KONECT("konect", "", p -> "% sym signed\n" + pairs(p, 1, "%d %d %s\n", 1)),
  PYTHON(
      "python",
      "qubo",
      p ->
          "{"
              + each(p, 0, "('é%d', 'é%<d'): %s,\n")
              + pairs(p, 0, "('é%d', 'é%d'): %s, ", 1)
              + "}\n"),
  ADJACENCY_LIST(
      "adjlist",
      "",
      p -> grid(p, "", (u, v, w) -> (v == 0 ? u + ":" : "") + (w == 0 ? "" : " " + v))),
  PAJEK(
      "pajek",
      "",
      p ->
          "*Vertices %d\n%s*Edges\n%s"
              .formatted(
                  p.variables(), each(p, 1, "%d \"é %<d\"\n"), pairs(p, 1, "%d %d %s\n", 1))),
  NODE_LINK(
      "node-link",
      "",
      p ->
          "{\"directed\": false, \"nodes\": [%s],\n\"links\": [%s]}\n"
              .formatted(
                  each(p, 0, "{\"id\": \"é%d\"},"),
                  pairs(p, 0, "{\"source\": \"é%d\", \"target\": \"é%d\", \"weight\": %s},", 1))
              .replace(",]", "]")),
  GML(
      "gml",
      "",
      p ->
          "graph [\n"
              + each(p, 0, "node [ id %d ]\n")
              + pairs(p, 0, "edge [ source %d target %d weight %s ]\n", 1)
              + "]\n"),
  GRAPHML(
      "graphml",
      "",
      p ->
          "<?xml version='1.0'?>\n<graphml><key id='w' for='edge' attr.name='weight'/><graph>\n"
              + each(p, 0, "<node id='é%d'/>\n")
              + pairs(p, 0, "<edge source='é%d' target='é%d'><data key='w'>%s</data></edge>\n", 1)
              + "</graph></graphml>\n"),
  DIMOD_JSON(
      "dimod-json",
      "ising",
      p ->
          """
          {"variable_type": "SPIN", "variable_labels": [%s], "linear_biases": [%s],
           "quadratic_head": [%s], "quadratic_tail": [%s], "quadratic_biases": [%s]}
          """
              .formatted(
                  each(p, 0, "\"é%d\","),
                  each(p, 0, "%2$s,"),
                  pairs(p, 0, "%d,", 1),
                  pairs(p, 0, "%2$d,", 1),
                  pairs(p, 0, "%3$s,", 1))
              .replace(",]", "]")),
  BQPJSON(
      "bqpjson",
      "qubo",
      p ->
          """
          {"linear_terms": [%s], "quadratic_terms": [%s],
           "scale": 1, "variable_domain": "boolean", "variable_ids": [%s]}
          """
              .formatted(
                  each(p, 5, "{\"id\": %d, \"coeff\": %s},"),
                  pairs(p, 5, "{\"id_head\": %d, \"id_tail\": %d, \"coeff\": %s},", 1),
                  each(p, 5, "%d,"))
              .replace(",]", "]"));

  private interface Cell {
    String text(int row, int column, double weight);
  }

  final String format;
  final String options;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
  private final Function<Problem, String> writer;

  Writers(String format, String options, Function<Problem, String> writer) {
    this.format = format;
    this.options = options;
    this.writer = writer;
  }

  String write(Problem problem) {
    return writer.apply(problem);
  }

  /** The first variable meets all others, so that lists without counts show each, in order. */
  Problem draw(Random random) {
    ProblemKind kind = options.isEmpty() ? ProblemKind.MAXCUT : ProblemKind.named(options);
    int n = 2 + random.nextInt(8);
    ProblemBuilder builder = Problem.builder(kind).variables(n);
    boolean whole = random.nextBoolean();
    for (int u = 0; u < n; u++) {
      if (kind != ProblemKind.MAXCUT) {
        builder.linear(u, weight(random, whole));
      }
      for (int v = u + 1; v < n; v++) {
        if (u == 0 || random.nextBoolean()) {
          builder.term(u, v, kind.isSet() || this == ADJACENCY_LIST ? 1 : weight(random, whole));
        }
      }
    }
    return builder.build();
  }

  private static double weight(Random random, boolean whole) {
    return whole
        ? (1 + random.nextInt(4)) * (random.nextInt(4) == 0 ? -1 : 1)
        : random.nextGaussian() * Math.pow(10, random.nextInt(41) - 20);
  }

  private static String sizes(Problem p) {
    return p.variables() + " " + p.terms() + "\n";
  }

  private static String each(Problem p, int base, String pattern) {
    return join(p.variables(), "", v -> pattern.formatted(v + base, p.linear(v)));
  }

  private static String pairs(Problem p, int base, String pattern, double factor) {
    return join(
        p.terms(),
        "",
        t -> pattern.formatted(p.first(t) + base, p.second(t) + base, factor * p.weight(t)));
  }

  private static String grid(Problem p, String separator, Cell cell) {
    int n = p.variables();
    double[][] weights = new double[n][n];
    for (int t = 0; t < p.terms(); t++) {
      weights[p.first(t)][p.second(t)] = p.weight(t);
      weights[p.second(t)][p.first(t)] = p.weight(t);
    }
    return join(n, "", u -> join(n, separator, v -> cell.text(u, v, weights[u][v])) + "\n");
  }

  private static String join(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(joining(separator));
  }
}
