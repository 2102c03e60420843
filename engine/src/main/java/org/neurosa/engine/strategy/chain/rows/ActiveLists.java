package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;

/**
 * Items that each belong to one owner. It lists the active ones of an owner, and switches one in
 * constant time.
 */
final class ActiveLists {
  private final int[] owner;
  private final int[] first;
  private final int[] end;
  private final int[] items;

  /** Each item's place, or −1 if it is not active. */
  private final int[] places;

  ActiveLists(int[] owner, int owners) {
    this.owner = owner;
    first = new int[owners + 1];
    Arrays.stream(owner).forEach(each -> first[each + 1]++);
    for (int of = 0; of < owners; of++) {
      first[of + 1] += first[of];
    }
    end = new int[owners];
    items = new int[owner.length];
    places = new int[owner.length];
    clear();
  }

  void clear() {
    System.arraycopy(first, 0, end, 0, end.length);
    Arrays.fill(places, -1);
  }

  /** Returns whether that changed anything. */
  boolean set(int item, boolean active) {
    if (active == (places[item] >= 0)) {
      return false;
    } else if (active) {
      places[item] = end[owner[item]]++;
      items[places[item]] = item;
    } else {
      int last = items[--end[owner[item]]];
      items[places[item]] = last;
      places[last] = places[item];
      places[item] = -1;
    }
    return true;
  }

  /** An owner's active items have the places from here up to its {@link #end}. */
  int start(int of) {
    return first[of];
  }

  int end(int of) {
    return end[of];
  }

  int get(int place) {
    return items[place];
  }
}
