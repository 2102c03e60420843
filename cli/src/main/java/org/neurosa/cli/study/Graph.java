package org.neurosa.cli.study;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.neurosa.Problem;
import org.neurosa.cli.bench.Instance;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.Generator;
import org.neurosa.formats.Generator.Weights;
import org.neurosa.formats.ProblemReader;

/**
 * A problem under study.
 *
 * @param reference the objective that counts as a quality of 1; NaN until one is known
 */
record Graph(String name, Problem problem, double reference) {
  /** Returns an objective as a share of the reference, whatever the sense and the sign. */
  double quality(double objective) {
    double gap = Instance.gap(problem.sense(), objective, reference);
    return gap == 0 ? 1 : 1 + gap / Math.abs(reference);
  }

  /** Has as many nodes and edges as G15, which the paper studies most. */
  static Graph medium() {
    return generated("random-800", Generator.random(800, 2 * 4661 / 800.0, Weights.UNIT, 1));
  }

  static Graph tiny() {
    return generated("random-10", Generator.random(10, 4.4, Weights.UNIT, 1));
  }

  /** Spans the classes of size, fan-out, entropy and transitivity that the paper compares. */
  static List<Graph> family() {
    var graphs = new ArrayList<Graph>();
    for (int nodes : new int[] {800, 2000, 5000}) {
      graphs.add(generated("torus-" + nodes, Generator.torus(nodes / 20, 20, Weights.SIGNED, 1)));
      for (int degree : new int[] {12, 20, 48}) {
        String name = "random-" + nodes + "-degree-" + degree;
        graphs.add(generated(name, Generator.random(nodes, degree, Weights.UNIT, 1)));
      }
      graphs.add(generated("planted-" + nodes, Generator.planted(nodes, 6, 1)));
    }
    return graphs;
  }

  private static Graph generated(String name, Generator generator) {
    var text = new ByteArrayOutputStream();
    try {
      generator.writeTo(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Problem problem = ProblemReader.read(name, text.toByteArray(), ReadOptions.DEFAULTS).problem();
    double optimum = generator.optimum().stream().asDoubleStream().findAny().orElse(Double.NaN);
    return new Graph(name, problem, optimum);
  }
}
