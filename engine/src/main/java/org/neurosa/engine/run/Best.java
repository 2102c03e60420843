package org.neurosa.engine.run;

import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;

/** A run's best state, with its score and the round, work and time at which it was found. */
record Best(State state, Score score, long round, long work, long millis) {}
