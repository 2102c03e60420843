package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Random;
import org.neurosa.InvalidInputException;
import org.neurosa.SizeLimits;
import org.neurosa.engine.spelling.Names;

/**
 * Seeded MAX-CUT problems, streamed as Gset text. A seed gives the same bytes on every JVM, because
 * the specification of {@link Random} fixes its numbers.
 */
public final class Generator {
  /** The weights of a graph's edges. */
  public enum Weights {
    /** All 1. */
    UNIT,
    /** −1 or +1, with equal chance. */
    SIGNED;

    /** Returns the weights that users call {@code name}. */
    public static Weights named(String name) {
      return Names.parse(Weights.class, "weights", name, InvalidInputException::new);
    }

    @Override
    public String toString() {
      return Names.of(this);
    }

    private int draw(Random random) {
      return this == UNIT || random.nextBoolean() ? 1 : -1;
    }
  }

  private interface EdgeSink {
    void edge(int u, int v, int weight) throws IOException;
  }

  private interface Edges {
    void send(Random random, EdgeSink sink) throws IOException;
  }

  private final int nodes;
  private final long edgeCount;
  private final long seed;
  private final Edges edges;
  private final OptionalLong optimum;

  private Generator(long nodes, long edgeCount, long seed, Edges edges, OptionalLong optimum) {
    this.nodes = (int) nodes;
    this.edgeCount = edgeCount;
    this.seed = seed;
    this.edges = edges;
    this.optimum = optimum;
  }

  /** A random graph with exactly {@code nodes * meanDegree / 2} distinct edges, rounded. */
  public static Generator random(int nodes, double meanDegree, Weights weights, long seed) {
    long count = edgeCount(nodes, meanDegree);
    Edges edges =
        (random, sink) ->
            pairs(nodes, count, random, (u, v, unit) -> sink.edge(u, v, weights.draw(random)));
    return new Generator(nodes, count, seed, edges, OptionalLong.empty());
  }

  /** A complete graph. With signed weights, this is the Sherrington-Kirkpatrick spin glass. */
  public static Generator complete(int nodes, Weights weights, long seed) {
    return random(nodes, nodes - 1.0, weights, seed);
  }

  /** A grid that wraps around in both directions, numbered row by row. */
  public static Generator torus(int rows, int columns, Weights weights, long seed) {
    if (rows < 3 || columns < 3) {
      throw new InvalidInputException(
          "a torus needs at least 3 rows and 3 columns, but it is " + rows + "x" + columns + ".");
    }
    long nodes = (long) rows * columns;
    checkSize(nodes, 2 * nodes);
    Edges edges =
        (random, sink) -> {
          for (int v = 0; v < nodes; v++) {
            sink.edge(v, v - v % columns + (v + 1) % columns, weights.draw(random));
            sink.edge(v, (int) ((v + columns) % nodes), weights.draw(random));
          }
        };
    return new Generator(nodes, 2 * nodes, seed, edges, OptionalLong.empty());
  }

  /**
   * A frustrated graph whose maximum cut is known. It is a sum of triangles, each with two edges of
   * weight 2 and one of weight 1. No state satisfies all three, and a hidden state gives up only
   * the light one in each triangle, so it is optimal for every triangle at once.
   */
  public static Generator planted(int nodes, double meanDegree, long seed) {
    long triangles = edgeCount(nodes, meanDegree) / 3;
    var planted = new PlantedTriangles(nodes, triangles, new Random(scrambled(seed)));
    Edges edges =
        (random, sink) -> {
          var terms = planted.terms();
          for (int t = 0; t < terms.size(); t++) {
            sink.edge(terms.first()[t], terms.second()[t], (int) terms.weight()[t]);
          }
        };
    return new Generator(
        nodes, planted.terms().size(), seed, edges, OptionalLong.of(planted.optimum()));
  }

  /** Returns the maximum cut, where the construction proves it. */
  public OptionalLong optimum() {
    return optimum;
  }

  /** Writes the problem and flushes the stream, which stays open. */
  public void writeTo(OutputStream stream) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, US_ASCII), 1 << 16);
    if (optimum.isPresent()) {
      out.write("# planted optimum: " + optimum.getAsLong() + "\n");
    }
    out.write(nodes + " " + edgeCount + "\n");
    edges.send(
        new Random(scrambled(seed)),
        (u, v, weight) ->
            out.write((Math.min(u, v) + 1) + " " + (Math.max(u, v) + 1) + " " + weight + "\n"));
    out.flush();
  }

  /** Neighbouring seeds would otherwise start with almost the same number. */
  private static long scrambled(long seed) {
    long mixed = (seed ^ (seed >>> 32)) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  /** Sends distinct pairs in order, in constant memory, by drawing the gaps between them. */
  private static void pairs(int nodes, long count, Random random, EdgeSink sink)
      throws IOException {
    long spare = nodes * (nodes - 1L) / 2 - count;
    int u = 0;
    long v = 0;
    for (long left = count; left > 0; left--) {
      long gap = gap(spare, left, random.nextDouble());
      spare -= gap;
      for (v += gap + 1; v >= nodes; v += u + 1 - nodes) {
        u++;
      }
      sink.edge(u, (int) v, 1);
    }
  }

  /** Returns how many of the {@code spare} pairs come before the first of {@code left} edges. */
  private static long gap(long spare, long left, double uniform) {
    if (spare > 50 * left) {
      // Where the chosen pairs lie far apart, the distance to the next is drawn as a real number.
      // The 0.5 makes up for rounding it down.
      double least = -StrictMath.expm1(StrictMath.log1p(-uniform) / left);
      return Math.min(spare, (long) (least * (spare + 0.5 * (left + 1))));
    }
    long gap = 0;
    for (double longer = (double) spare / (spare + left); longer > uniform; ) {
      gap++;
      longer *= (double) (spare - gap) / (spare + left - gap);
    }
    return gap;
  }

  private static long edgeCount(int nodes, double meanDegree) {
    if (nodes < 1) {
      throw new InvalidInputException("a graph needs at least 1 node, but it has " + nodes + ".");
    }
    if (!(meanDegree >= 0 && meanDegree <= nodes - 1)) {
      throw new InvalidInputException(
          "the mean degree must be 0 to " + (nodes - 1) + ", but it is " + meanDegree + ".");
    }
    long count = Math.round(nodes * meanDegree / 2);
    checkSize(nodes, count);
    return count;
  }

  private static void checkSize(long nodes, long edges) {
    if (nodes > SizeLimits.VARIABLES || edges > SizeLimits.TERMS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "%,d nodes and %,d edges are past the limit of %,d nodes and %,d edges.",
              nodes,
              edges,
              SizeLimits.VARIABLES,
              SizeLimits.TERMS));
    }
  }
}
