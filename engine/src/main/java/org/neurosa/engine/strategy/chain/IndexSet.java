package org.neurosa.engine.strategy.chain;

import org.neurosa.engine.annealer.RandomStream;

/** A set of small numbers that can be listed and drawn from, with every step in constant time. */
public final class IndexSet {
  private final int[] members;

  /** Each number's place among the members, counted from 1; or 0. */
  private final int[] places;

  private int size;

  public IndexSet(int capacity) {
    members = new int[capacity];
    places = new int[capacity];
  }

  public int size() {
    return size;
  }

  public int get(int place) {
    return members[place];
  }

  public int draw(RandomStream random) {
    return members[random.nextInt(size)];
  }

  public boolean contains(int number) {
    return places[number] != 0;
  }

  public void add(int number) {
    if (places[number] == 0) {
      members[size++] = number;
      places[number] = size;
    }
  }

  /** The last member takes its place. */
  public void remove(int number) {
    int place = places[number];
    if (place != 0) {
      int last = members[--size];
      members[place - 1] = last;
      places[last] = place;
      places[number] = 0;
    }
  }

  public void set(int number, boolean member) {
    if (member) {
      add(number);
    } else {
      remove(number);
    }
  }

  public void clear() {
    while (size > 0) {
      places[members[--size]] = 0;
    }
  }
}
