package org.neurosa.engine.strategy.chain.rows;

import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.network.Groups;
import org.neurosa.engine.terms.Sparse;

/** Which bits of each group are ON, and which bit holds each column of a permutation. */
final class Winners {
  private final Groups groups;

  /** The groups' members, with each group's winners first. */
  private final int[] order;

  private final int[] place;
  private final int[] holder;

  Winners(Groups groups) {
    this.groups = groups;
    order = new int[groups.members.index.length];
    place = new int[groups.group.length];
    holder = new int[groups.columns];
  }

  void derive(int[] values) {
    Sparse members = groups.members;
    for (int g = 0; g < members.lines(); g++) {
      int on = members.first[g];
      int off = on + groups.winners[g];
      for (int k = members.first[g]; k < members.first[g + 1]; k++) {
        int p = members.index[k];
        place[p] = values[p] == 1 ? on++ : off++;
        order[place[p]] = p;
        if (values[p] == 1 && groups.column[p] >= 0) {
          holder[groups.column[p]] = p;
        }
      }
    }
  }

  int drawWinner(int group, RandomStream random) {
    int count = groups.winners[group];
    return order[groups.members.first[group] + (count == 1 ? 0 : random.nextInt(count))];
  }

  int holder(int column) {
    return holder[column];
  }

  /** Notes that one bit of a group has taken over from another. */
  void exchange(int winner, int loser) {
    int was = place[winner];
    place[winner] = place[loser];
    place[loser] = was;
    order[was] = loser;
    order[place[winner]] = winner;
    if (groups.column[winner] >= 0) {
      holder[groups.column[winner]] = winner;
    }
  }
}
