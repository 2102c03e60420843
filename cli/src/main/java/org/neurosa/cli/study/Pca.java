package org.neurosa.cli.study;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * Observations projected onto their first three principal components.
 *
 * @param explained each component's share of the variance
 */
record Pca(List<double[]> points, double[] explained) {
  private static final int COMPONENTS = 3;

  /** Takes a row for each observation, of which there must be at least three. */
  static Pca of(double[][] observations) {
    var data = new DMatrixRMaj(observations);
    DMatrixRMaj sums = CommonOps_DDRM.sumCols(data, null);
    for (int row = 0; row < data.numRows; row++) {
      for (int column = 0; column < data.numCols; column++) {
        data.add(row, column, -sums.get(column) / data.numRows);
      }
    }
    // There are far fewer windows than neurons, so the windows' inner products are decomposed.
    DMatrixRMaj products = CommonOps_DDRM.multTransB(data, data, null);
    double variance = CommonOps_DDRM.trace(products);
    var svd = DecompositionFactory_DDRM.svd(data.numRows, data.numRows, true, false, true);
    if (!svd.decompose(products)) {
      throw new IllegalStateException("the principal components could not be found.");
    }
    DMatrixRMaj directions = svd.getU(null, false);
    DMatrixRMaj variances = svd.getW(null);
    SingularOps_DDRM.descendingOrder(directions, false, variances, null, false);
    return new Pca(
        IntStream.range(0, data.numRows)
            .mapToObj(
                row ->
                    IntStream.range(0, COMPONENTS)
                        .mapToDouble(c -> directions.get(row, c) * Math.sqrt(variances.get(c, c)))
                        .toArray())
            .toList(),
        IntStream.range(0, COMPONENTS)
            .mapToDouble(c -> variance == 0 ? 0 : variances.get(c, c) / variance)
            .toArray());
  }
}
