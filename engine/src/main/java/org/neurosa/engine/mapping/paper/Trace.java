package org.neurosa.engine.mapping.paper;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Option;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;

/** Reads the single steps of a {@code lockstep} or {@code paper} run from its messages. */
public final class Trace {
  private final Plan plan;
  private final long every;
  private final Consumer<Step> listener;
  private final Circuit circuit;
  private final WholeNetwork network;
  private final NavigableMap<Long, List<Burst>> unarbitrated = new TreeMap<>();

  /**
   * One step of a run.
   *
   * @param number counted from 1
   * @param variable the one that fired, or under {@code paper} was tested; otherwise −1
   * @param spike +1 for ON, −1 for OFF, or 0 if there was none
   * @param threshold that neuron's, or NaN
   * @param active how many neurons were above their thresholds; {@code paper} tests only one
   * @param objective of the state after the step, less the penalties of a set's conflicts
   * @param pe where the neuron lives, or −1
   */
  public record Step(
      long number,
      int variable,
      int spike,
      double threshold,
      int active,
      double objective,
      double temperature,
      int pe) {
    /** Returns ON, OFF or nothing. */
    public String spikeName() {
      return spike == 0 ? "" : spike > 0 ? "ON" : "OFF";
    }
  }

  /** Tells the listener of each step whose number is a multiple of {@code every}, in order. */
  public Trace(Plan plan, long every, Consumer<Step> listener) {
    check(plan.mapping(), every);
    this.plan = plan;
    this.every = every;
    this.listener = listener;
    circuit = new Circuit(plan.mapping(), plan.encoding());
    network = circuit.network(plan.start().wholes());
  }

  /** Refuses what cannot be traced. */
  public static void check(Mapping mapping, long every) {
    if (!mapping.countsSteps()) {
      throw new InvalidInputException(
          "the %s mapping has no single steps to trace. Use %s or %s."
              .formatted(
                  mapping,
                  Option.MAPPING.mention(Mapping.LOCKSTEP),
                  Option.MAPPING.mention(Mapping.PAPER)));
    } else if (every < 1) {
      throw new InvalidInputException(
          Option.TRACE_EVERY.mention() + " must be at least 1, but it is " + every + ".");
    }
  }

  /** The steps of the paper mapping stay inside a PE unless it is asked for them. */
  public PePlan traced(PePlan pe) {
    if (pe.mapping() == Mapping.LOCKSTEP) {
      return pe;
    }
    byte[] settings = Paper.Settings.of(pe).traced(every).toBytes();
    return new PePlan(
        pe.token(), pe.pe(), pe.pes(), pe.mapping(), pe.seed(), pe.networks(), settings, null);
  }

  public void onBurst(Burst burst) {
    if (burst.end() == null && !burst.isFirst()) {
      unarbitrated.computeIfAbsent(burst.round(), round -> new ArrayList<>()).add(burst);
    }
  }

  public void onGrant(Grant grant) {
    while (!unarbitrated.isEmpty() && unarbitrated.firstKey() <= grant.round()) {
      List<Burst> bursts = unarbitrated.pollFirstEntry().getValue();
      if (plan.mapping() == Mapping.LOCKSTEP) {
        traceLockstep(bursts, grant);
      } else {
        tracePaper(bursts);
      }
    }
  }

  private void traceLockstep(List<Burst> bursts, Grant grant) {
    int spike = grant.on().length - grant.off().length;
    int variable = spike > 0 ? grant.on()[0] : spike < 0 ? grant.off()[0] : -1;
    if (spike != 0) {
      network.flip(circuit.neuron(variable));
    }
    if (grant.round() % every != 0) {
      return;
    }
    int active = 0;
    int pe = -1;
    double threshold = Double.NaN;
    for (Burst burst : bursts) {
      Candidate candidate = Candidate.of(burst);
      active += candidate.active();
      if (spike != 0 && candidate.variable() == variable) {
        threshold = candidate.threshold();
        pe = burst.pe();
      }
    }
    double objective = circuit.objective(network.energy());
    double temperature = bursts.get(0).activity().temperature();
    listener.accept(
        new Step(grant.round(), variable, spike, threshold, active, objective, temperature, pe));
  }

  private void tracePaper(List<Burst> bursts) {
    var steps = new ArrayList<Step>();
    for (Burst burst : bursts) {
      for (PaperOffer.Test test : PaperOffer.of(burst).tests()) {
        steps.add(
            new Step(
                test.step(),
                circuit.variable(test.neuron()),
                test.spike(),
                test.threshold(),
                Math.abs(test.spike()),
                circuit.objective(test.energy()),
                test.temperature(),
                burst.pe()));
      }
    }
    steps.sort(Comparator.comparingLong(Step::number).thenComparingInt(Step::pe));
    steps.forEach(listener);
  }
}
