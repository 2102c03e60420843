package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.neurosa.OrderedSet;

/** A special ordered set whose members are still being read. */
final class OpenSet {
  private record Member(int variable, double weight) {}

  private final String name;
  private final int type;
  private final int line;
  private final List<Member> members = new ArrayList<>();

  OpenSet(String name, int type, int line) {
    this.name = name;
    this.type = type;
    this.line = line;
  }

  int line() {
    return line;
  }

  /** Members of one weight keep the file's order. */
  void add(int variable, double weight) {
    members.add(new Member(variable, weight));
  }

  OrderedSet close() {
    members.sort(Comparator.comparingDouble(Member::weight));
    return new OrderedSet(name, type, members.stream().map(Member::variable).toList());
  }
}
