package org.neurosa.engine.strategy;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a PE did in a round.
 *
 * @param work sweeps per lane, or steps; a run counts that of its first PE
 * @param updates chances to fire, over all of its lanes
 * @param temperature in units of the objective
 * @param firingRate spikes per chance to fire
 * @param kernel starts with {@code vector} or {@code plain}
 */
public record Activity(
    long work, long updates, double temperature, double firingRate, String kernel) {
  public static final Activity NONE = new Activity(0, 0, 0, 0, "plain");

  public void write(StateWriter out) {
    out.putLong(work).putLong(updates);
    out.putDouble(temperature).putDouble(firingRate).putString(kernel);
  }

  public static Activity read(StateReader in) {
    return new Activity(in.getLong(), in.getLong(), in.getDouble(), in.getDouble(), in.getString());
  }
}
