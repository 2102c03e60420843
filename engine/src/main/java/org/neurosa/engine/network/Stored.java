package org.neurosa.engine.network;

import java.util.Arrays;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Sparse;

/** Writes and reads the parts that several networks have. */
final class Stored {
  private Stored() {}

  static void write(StateWriter out, Sparse matrix) {
    out.putInts(matrix.first).putInts(matrix.index).putDoubles(matrix.value);
  }

  static Sparse sparse(StateReader in) {
    return new Sparse(in.getInts(), in.getInts(), in.getDoubles());
  }

  static void write(StateWriter out, double[][] matrix) {
    out.putInt(matrix.length);
    for (double[] line : matrix) {
      out.putDoubles(line);
    }
  }

  static double[][] dense(StateReader in) {
    double[][] matrix = new double[in.getInt()][];
    Arrays.setAll(matrix, line -> in.getDoubles());
    return matrix;
  }
}
