package org.neurosa.formats;

import java.util.BitSet;
import java.util.Random;
import org.neurosa.SizeLimits;
import org.neurosa.engine.terms.Terms;

/** The graph of {@link Generator#planted}. Triangles that share an edge add up their weights. */
final class PlantedTriangles {
  private final BitSet side = new BitSet();
  private final Terms.Collector edges = new Terms.Collector(SizeLimits::checkTerms);
  private final Terms terms;
  private long optimum;

  PlantedTriangles(int nodes, long triangles, Random random) {
    SizeLimits.check(nodes, 3 * triangles);
    for (int v = 0; v < nodes; v++) {
      side.set(v, random.nextBoolean());
    }
    for (long made = 0; made < triangles; ) {
      int a = random.nextInt(nodes);
      int b = random.nextInt(nodes);
      int c = random.nextInt(nodes);
      if (a != b && b != c && a != c) {
        add(a, b, 2);
        add(b, c, 2);
        add(a, c, -1);
        made++;
      }
    }
    terms = edges.merged(nodes);
  }

  Terms terms() {
    return terms;
  }

  long optimum() {
    return optimum;
  }

  /** Adds an edge that the hidden state satisfies if {@code strength} is positive. */
  private void add(int u, int v, int strength) {
    boolean cut = side.get(u) != side.get(v);
    edges.add(u, v, cut ? strength : -strength);
    optimum += cut ? strength : 0;
  }
}
