package org.neurosa.engine.sampling;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;

/** Sweeps any {@link TermSpace}, one lane at a time, and prices each move from its terms. */
final class TermChains implements Chains {
  private final TermSpace space;
  private final boolean randomOrder;
  private final double origin;
  private int[][] states = new int[0][];
  private double[][] points = new double[0][];

  TermChains(TermSpace space, boolean randomOrder) {
    this.space = space;
    this.randomOrder = randomOrder;
    origin = space.cost(space.point(new int[space.words()]));
  }

  @Override
  public String name() {
    return "plain-terms";
  }

  @Override
  public void load(int[][] starts) {
    states = Arrays.stream(starts).map(int[]::clone).toArray(int[][]::new);
    points = Arrays.stream(states).map(space::point).toArray(double[][]::new);
  }

  @Override
  public void sweep(double beta, boolean gibbs, RandomStream random) {
    double scale = Math.max(1e-290, Math.min(1e290, StrictMath.log(2) / Math.abs(beta)));
    for (int lane = 0; lane < states.length; lane++) {
      for (int i = 0; i < space.variables(); i++) {
        int v = randomOrder ? random.nextInt(space.variables()) : i;
        double threshold = scale * Noise.of(random.nextLong(), lane, gibbs);
        offer(
            states[lane],
            points[lane],
            v,
            proposal(states[lane][v], space.values.count(v), random),
            threshold);
      }
    }
  }

  private void offer(int[] state, double[] point, int v, int number, double threshold) {
    double before = space.costAround(v, point);
    point[v] = space.values.value(v, number);
    if (space.costAround(v, point) - before <= threshold) {
      state[v] = number;
    } else {
      point[v] = space.values.value(v, state[v]);
    }
  }

  /**
   * Steps around the ring of values. Each length, from 1 to all of it, is as likely as the way
   * back.
   */
  private static int proposal(int number, int count, RandomStream random) {
    if (count <= 2) {
      return count - 1 - number;
    }
    int scales = Integer.SIZE - Integer.numberOfLeadingZeros(count - 1);
    int step = 1 + random.nextInt(1 << random.nextInt(scales));
    return Math.floorMod(random.nextLong() < 0 ? number + step : number - step, count);
  }

  @Override
  public int[][] states() {
    return Arrays.stream(states).map(int[]::clone).toArray(int[][]::new);
  }

  @Override
  public double[] energies() {
    return Arrays.stream(points).mapToDouble(point -> space.cost(point) - origin).toArray();
  }
}
