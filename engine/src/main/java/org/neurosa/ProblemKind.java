package org.neurosa;

import org.neurosa.engine.names.Names;

/**
 * What a problem's terms mean. Each kind has a formulation of its name in the engine. Stored state
 * holds the ordinals, so new kinds go last.
 */
public enum ProblemKind {
  /** Maximise the weight of the edges whose ends lie on different sides. */
  MAXCUT,
  /** Maximise the weight of a set of vertices with no edge among them. */
  MIS,
  /** Maximise the weight of a set of vertices with every edge among them. */
  CLIQUE,
  /** Minimise {@code offset + Σ linear·x + Σ weight·x·x} over x in {0, 1}. */
  QUBO,
  /** Minimise {@code offset + Σ linear·s + Σ weight·s·s} over s in {−1, +1}. */
  ISING;

  /** Returns the kind that users call {@code name}. */
  public static ProblemKind named(String name) {
    return Names.parse(ProblemKind.class, "problem", name, InvalidInputException::new);
  }

  /** Returns whether an answer is a set of vertices, which has to be feasible. */
  public boolean isSet() {
    return meaning().isSet();
  }

  /** Returns whether the terms are the edges of a graph. */
  public boolean isGraph() {
    return meaning().isGraph();
  }

  Engine.Meaning meaning() {
    return Engines.ENGINE.meaningOf(this);
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
