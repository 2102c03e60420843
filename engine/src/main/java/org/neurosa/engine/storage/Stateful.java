package org.neurosa.engine.storage;

/** What changes from round to round, and goes into a checkpoint. */
public interface Stateful {
  void save(StateWriter out);

  /** Continues from what {@link #save} wrote. */
  void load(StateReader in);
}
