package org.neurosa.engine.mapping.paper;

import java.util.ArrayDeque;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/**
 * Carries spikes to a PE's potentials, and loses or delays the share that the rule asks for. A late
 * spike takes as many steps as the network has neurons. A lost one is missing for good.
 */
final class Router implements Stateful {
  /** The potentials as the PE's neurons feel them. */
  final long[] potentials;

  private final Rule rule;
  private final Wiring wiring;
  private final ArrayDeque<Late> underWay = new ArrayDeque<>();

  private record Late(long due, int source, int spin) {}

  Router(Rule rule, Wiring wiring) {
    this.rule = rule;
    this.wiring = wiring;
    potentials = wiring.rest().clone();
  }

  /** Sends the spike that turned a source to {@code spin}. */
  void send(int source, int spin, long step, RandomStream random) {
    double fate = rule.disturbsSpikes() ? random.nextDouble() : 1;
    if (fate >= rule.dropRate() + rule.lateRate()) {
      wiring.integrate(source, spin, potentials);
    } else if (fate >= rule.dropRate()) {
      underWay.add(new Late(step + rule.neurons(), source, spin));
    }
  }

  /** Lets the late spikes arrive that are due at this step. */
  void deliver(long step) {
    while (!underWay.isEmpty() && underWay.element().due() <= step) {
      Late spike = underWay.remove();
      wiring.integrate(spike.source(), spike.spin(), potentials);
    }
  }

  @Override
  public void save(StateWriter out) {
    out.putLongs(potentials).putInt(underWay.size());
    underWay.forEach(spike -> out.putLong(spike.due()).putInt(spike.source()).putInt(spike.spin()));
  }

  @Override
  public void load(StateReader in) {
    System.arraycopy(in.getLongs(), 0, potentials, 0, potentials.length);
    for (int left = in.getInt(); left > 0; left--) {
      underWay.add(new Late(in.getLong(), in.getInt(), in.getInt()));
    }
  }
}
