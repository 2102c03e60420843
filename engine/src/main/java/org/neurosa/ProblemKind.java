package org.neurosa;

import org.neurosa.engine.spelling.Names;

/** What a problem's terms mean. Stored state holds the ordinals, so new kinds go last. */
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
  ISING,
  /** Optimise a polynomial in binary, spin, integer and continuous variables, under rows. */
  MODEL,
  /** Minimise the weight of the false soft clauses; the hard ones must hold. */
  SAT,
  /** Minimise {@code Σ A[i][j]·B[p(i)][p(j)]} over permutations p, whose values count from 1. */
  QAP,
  /** Minimise the number of colours, from 1, such that no edge joins two of one colour. */
  COLOURING,
  /** Maximise the weight of the edges between different groups, of a given number, from 1. */
  KCUT;

  /** Returns the kind that users call {@code name}. */
  public static ProblemKind named(String name) {
    return name.equalsIgnoreCase("coloring")
        ? COLOURING
        : Names.parse(ProblemKind.class, "problem", name, InvalidInputException::new);
  }

  /** Returns whether an answer is a set of vertices, which has to be feasible. */
  @Internal
  public boolean isSet() {
    return meaning().isSet();
  }

  /** Returns whether the terms are the edges of a graph. */
  @Internal
  public boolean isGraph() {
    return meaning().isGraph();
  }

  /** Returns whether an answer has a number for each variable, and may be infeasible. */
  @Internal
  public boolean hasValues() {
    return meaning().hasValues();
  }

  Engine.Meaning meaning() {
    return Engines.ENGINE.meaningOf(this);
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
