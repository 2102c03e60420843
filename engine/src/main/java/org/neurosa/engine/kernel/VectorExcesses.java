package org.neurosa.engine.kernel;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** Gives each candidate a lane. */
final class VectorExcesses implements Excesses {
  private static final VectorSpecies<Integer> INTS =
      IntVector.SPECIES_PREFERRED.length() <= PADDING
          ? IntVector.SPECIES_PREFERRED
          : IntVector.SPECIES_512;

  @Override
  public boolean sum(int[] entries, int[] loads, int[] start, int count, int bound, int[] sums) {
    // max(0, load + entry) is load + max(−load, entry), which saves an addition for each entry.
    int total = 0;
    for (int load : loads) {
      total += load;
    }
    boolean any = false;
    int stride = sums.length;
    for (int j = 0; j < count; j += INTS.length()) {
      IntVector sum = IntVector.fromArray(INTS, start, j).add(total);
      for (int r = 0; r < loads.length; r++) {
        sum = sum.add(IntVector.fromArray(INTS, entries, r * stride + j).max(-loads[r]));
      }
      sum.intoArray(sums, j);
      any |= sum.lt(bound).anyTrue();
    }
    return any;
  }
}
