package org.neurosa.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Terms;

/** A convex quadratic form, written as a sum of squares of linear forms. */
record Squares(Sparse forms) {
  /** More variables than this are factorised only if they stand alone. */
  private static final int MOST_COUPLED = 1500;

  /** A pivot below this share of its diagonal entry counts as 0. */
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * Factorises {@code Σ weight · x[first] · x[second]}, or returns nothing if that is not convex,
   * or too large.
   */
  static Optional<Squares> of(Terms terms, int variables) {
    int[] place = new int[variables];
    Arrays.fill(place, -1);
    var coupled = new ArrayList<Integer>();
    terms.forEach(
        (p, q, weight) -> {
          for (int v : new int[] {p, q}) {
            if (p != q && place[v] < 0) {
              place[v] = coupled.size();
              coupled.add(v);
            }
          }
        });
    if (coupled.size() > MOST_COUPLED) {
      return Optional.empty();
    }
    double[][] matrix = new double[coupled.size()][coupled.size()];
    var forms = new Sparse.Builder(variables);
    for (int t = 0; t < terms.size(); t++) {
      int p = place[terms.first()[t]];
      int q = place[terms.second()[t]];
      if (p >= 0) {
        matrix[p][q] += terms.weight()[t] / 2;
        matrix[q][p] += terms.weight()[t] / 2;
      } else if (terms.weight()[t] < 0) {
        return Optional.empty();
      } else {
        forms.add(terms.first()[t], Math.sqrt(terms.weight()[t]));
        forms.endLine();
      }
    }
    return eliminate(matrix, coupled, forms)
        ? Optional.of(new Squares(forms.build()))
        : Optional.empty();
  }

  /**
   * Cholesky's method, with the largest pivot first, so that a matrix of low rank leaves only
   * rounding.
   */
  private static boolean eliminate(
      double[][] matrix, List<Integer> variables, Sparse.Builder forms) {
    int n = matrix.length;
    double[] sizes = IntStream.range(0, n).mapToDouble(i -> Math.abs(matrix[i][i])).toArray();
    while (true) {
      int pivot = -1;
      for (int i = 0; i < n; i++) {
        if (matrix[i][i] > NEGLIGIBLE * sizes[i]
            && (pivot < 0 || matrix[i][i] > matrix[pivot][pivot])) {
          pivot = i;
        }
      }
      if (pivot < 0) {
        return IntStream.range(0, n)
            .allMatch(
                i ->
                    IntStream.range(0, n)
                        .allMatch(
                            j ->
                                Math.abs(matrix[i][j])
                                    <= 2 * NEGLIGIBLE * Math.sqrt(sizes[i] * sizes[j])));
      }
      double root = Math.sqrt(matrix[pivot][pivot]);
      double[] form = Arrays.stream(matrix[pivot]).map(entry -> entry / root).toArray();
      for (int i = 0; i < n; i++) {
        for (int j = 0; form[i] != 0 && j < n; j++) {
          matrix[i][j] = i == pivot || j == pivot ? 0 : matrix[i][j] - form[i] * form[j];
        }
        forms.add(variables.get(i), form[i]);
      }
      forms.endLine();
    }
  }
}
