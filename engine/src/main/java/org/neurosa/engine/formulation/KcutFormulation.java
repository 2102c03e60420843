package org.neurosa.engine.formulation;

import java.util.List;
import java.util.Optional;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.Sense;
import org.neurosa.SizeLimits;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PartitionNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.terms.Sum;

/** The weight of the edges between different groups. */
final class KcutFormulation extends PartitionFormulation {
  @Override
  public Score score(Problem problem, double[] values) {
    var cut = new Sum(problem.offset());
    for (int t = 0; t < problem.terms(); t++) {
      cut.add(values[problem.first(t)] == values[problem.second(t)] ? 0 : problem.weight(t));
    }
    return Score.of(0, cut.value(), Sense.MAX);
  }

  @Override
  public void check(Problem problem) {
    super.check(problem);
    if (problem.groups() == 0) {
      throw new InvalidInputException(
          "kcut needs the most groups that it may use, such as " + Option.GROUPS.mention(3) + ".");
    }
  }

  @Override
  public Encoding encode(Problem problem, Pins pins) {
    SizeLimits.checkHeap(8 * groups(problem) * problem.variables(), "a kcut with so many groups");
    return new KcutEncoding(problem, pins);
  }

  private static int usefulGroups(Problem problem) {
    return Math.max(1, Math.min(problem.groups(), problem.variables()));
  }

  private record KcutEncoding(Problem problem, Pins pins) implements WholeEncoding {
    @Override
    public List<Network> networks() {
      return List.of(
          PartitionNetwork.cut(
              graph(problem),
              usefulGroups(problem),
              problem.offset(),
              pins.variables(),
              pins.values()));
    }

    @Override
    public void repair(int[] state) {
      pins.applyTo(state);
      for (int v = 0; v < state.length; v++) {
        state[v] = 1 + Math.floorMod(state[v] - 1, problem.groups());
      }
    }
  }

  /** Each vertex has a potential for each group, and eight of those take as much as a term. */
  @Override
  public long groups(Problem problem) {
    return usefulGroups(problem);
  }

  @Override
  public Domain domain(Problem problem, Domain declared) {
    return Domain.integer(1, problem.groups());
  }

  @Override
  public String objectiveName() {
    return "cut";
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.CUT);
  }
}
