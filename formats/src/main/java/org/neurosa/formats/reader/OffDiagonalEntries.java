package org.neurosa.formats.reader;

import org.neurosa.SizeLimits;
import org.neurosa.engine.terms.Terms;

/** Off-diagonal entries, kept apart by direction so that a reversed one can be recognised. */
final class OffDiagonalEntries {
  /** Receives a pair once, with the sum of each direction's entries, or NaN if it has none. */
  interface Visitor {
    void pair(int low, int high, double upward, double downward);
  }

  private Terms.Collector upward = new Terms.Collector(SizeLimits::checkTerms);
  private Terms.Collector downward = new Terms.Collector(SizeLimits::checkTerms);
  private long upwardCount;
  private long downwardCount;

  void add(int from, int to, double weight) {
    if (from < to) {
      upward.add(from, to, weight);
      upwardCount++;
    } else {
      downward.add(from, to, weight);
      downwardCount++;
    }
  }

  /** Returns the entries of the commoner direction: the pairs of a file with no repeats. */
  long size() {
    return Math.max(upwardCount, downwardCount);
  }

  /** Visits every pair and frees the memory. Returns how many entries repeated an earlier one. */
  long visitAndClear(int variables, Visitor visitor) {
    Terms up = upward.merged(variables);
    upward = new Terms.Collector(SizeLimits::checkTerms);
    Terms down = downward.merged(variables);
    downward = new Terms.Collector(SizeLimits::checkTerms);
    int u = 0;
    int d = 0;
    while (u < up.size() || d < down.size()) {
      long upKey = key(up, u);
      long downKey = key(down, d);
      long key = Math.min(upKey, downKey);
      visitor.pair(
          (int) (key >> 32),
          (int) key,
          upKey == key ? up.weight()[u++] : Double.NaN,
          downKey == key ? down.weight()[d++] : Double.NaN);
    }
    return upwardCount + downwardCount - up.size() - down.size();
  }

  private static long key(Terms terms, int term) {
    return term == terms.size()
        ? Long.MAX_VALUE
        : (long) terms.first()[term] << 32 | terms.second()[term];
  }
}
