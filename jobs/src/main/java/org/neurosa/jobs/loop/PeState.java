package org.neurosa.jobs.loop;

import java.util.Optional;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.run.ProcessingElement;

/** A PE as Flink stores it. A checkpoint's thread may read one while the operator copies it. */
public final class PeState {
  private ProcessingElement element;

  PeState(ProcessingElement element) {
    this.element = element;
  }

  synchronized Optional<Burst> accept(PePlan plan, Grant grant) {
    return element.accept(plan, grant);
  }

  synchronized boolean isWaitingWith(Grant grant) {
    return element.isWaitingWith(grant);
  }

  /**
   * Returns an equal PE to work on while a checkpoint holds this one. The copy takes over the
   * potentials and this one keeps the packed spins, so nothing is rebuilt or held twice.
   */
  public synchronized PeState copy() {
    var copy = new PeState(element);
    element = ProcessingElement.fromBytes(element.toBytes());
    return copy;
  }

  public synchronized byte[] toBytes() {
    return element.toBytes();
  }

  public static PeState fromBytes(byte[] bytes) {
    return new PeState(ProcessingElement.fromBytes(bytes));
  }
}
