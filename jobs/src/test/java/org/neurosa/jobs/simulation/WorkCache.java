package org.neurosa.jobs.simulation;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.jobs.loop.PeSlot;
import org.neurosa.jobs.loop.PeState;
import org.neurosa.jobs.loop.ToPe;

/**
 * Remembers what a PE in some state made of some grant. Histories repeat the same few runs, so this
 * makes long ones affordable. A PE in any other state, or with any other grant, really works.
 */
final class WorkCache {
  private final Map<List<Object>, Outcome> known = new HashMap<>();

  private record Outcome(Burst burst, byte[] state) {}

  Optional<Burst> accept(PeSlot slot, ToPe input) throws IOException {
    if (!(input instanceof ToPe.Granted granted) || slot.isEmpty()) {
      return slot.accept(input);
    }
    PePlan plan = slot.plan().value();
    Grant grant = granted.grant();
    List<Object> key =
        List.of(
            plan.mapping(),
            plan.seed(),
            plan.pe(),
            Sha256.hex(slot.element().value().toBytes()),
            grant.number(),
            Arrays.deepToString(new Object[] {grant.on(), grant.off(), grant.control()}),
            String.valueOf(grant.end()));
    Outcome outcome = known.get(key);
    if (outcome == null) {
      Optional<Burst> burst = slot.accept(input);
      if (burst.isPresent() && !slot.isEmpty()) {
        known.put(key, new Outcome(burst.get(), slot.element().value().toBytes()));
      }
      return burst;
    }
    slot.element().update(PeState.fromBytes(outcome.state()));
    Burst b = outcome.burst();
    return Optional.of(
        new Burst(plan.token(), b.pe(), b.round(), b.activity(), b.offer(), null, b.message()));
  }
}
