package org.neurosa.cli;

import java.util.Random;

/** Models for the tests of commands and of the page. */
public final class Models {
  private Models() {}

  /**
   * Returns an LP file whose gap stays open. It costs 1000 and each unit by which six equations in
   * 50 bits are missed. The relaxation misses none, and no search soon finds bits that do the same.
   */
  public static String marketSplit() {
    var random = new Random(1);
    var objective = new StringBuilder("min\n1000");
    var rows = new StringBuilder("\nst\n");
    var bits = new StringBuilder("bin\n");
    for (int row = 0; row < 6; row++) {
      objective.append(" + over" + row + " + under" + row);
      for (int x = 0; x < 50; x++) {
        rows.append(" + " + random.nextInt(100) + " x" + x);
        bits.append(row == 0 ? " x" + x : "");
      }
      rows.append(" - over" + row + " + under" + row + " = 1237\n");
    }
    return objective.append(rows).append(bits).append("\nend\n").toString();
  }
}
