package org.neurosa.jobs.loop;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The pieces of plans that a {@link PlanDelivery} has sent ahead to one subtask's PEs. */
public final class PlanPieces {
  private final Map<PeKey, List<byte[]>> held = new HashMap<>();

  /** Keeps or forgets pieces, and returns any other message. A plan is returned whole. */
  public Optional<ToPe> pass(ToPe input) {
    if (input instanceof ToPe.Piece piece) {
      held.computeIfAbsent(piece.key(), key -> new ArrayList<>()).add(piece.bytes());
      return Optional.empty();
    } else if (input instanceof ToPe.Withdrawn) {
      held.remove(input.key());
      return Optional.empty();
    } else if (input instanceof ToPe.Planned end && held.containsKey(end.key())) {
      List<byte[]> pieces = Objects.requireNonNull(held.remove(end.key()));
      pieces.add(end.plan());
      var whole = ByteBuffer.allocate(pieces.stream().mapToInt(piece -> piece.length).sum());
      pieces.forEach(whole::put);
      return Optional.of(new ToPe.Planned(end.key(), whole.array()));
    }
    return Optional.of(input);
  }
}
