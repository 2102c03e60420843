package org.neurosa.engine.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.neurosa.engine.ising.IsingModel;

/** {@link Oscillators} with a neuron's lanes in a vector. It is loaded by name. */
final class VectorOscillators extends Oscillators {
  private static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > WIDE
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_PREFERRED;

  VectorOscillators(IsingModel model) {
    super(model, WIDE);
  }

  @Override
  void move(int from, int to, float slackening) {
    for (int lane = 0; lane < WIDE; lane += FLOATS.length()) {
      move(from, to, lane, slackening);
    }
  }

  private void move(int from, int to, int lane, float slackening) {
    for (int p = from; p < to; p++) {
      var force = FloatVector.zero(FLOATS);
      for (int k = first[p], end = first[p + 1]; k < end; k++) {
        force = force.add(fromArray(FLOATS, positions, target[k] * WIDE + lane).mul(push[k]));
      }
      int at = p * WIDE + lane;
      var position = fromArray(FLOATS, positions, at);
      var square = position.mul(position);
      var spring = fromArray(FLOATS, springs, at);
      spring = spring.add(square.mul(HOLD * slackening).sub(slackening).mul(spring));
      spring.intoArray(springs, at);
      spring = square.mul(WALL_SPRING).add(spring).add(LEAST_SPRING);
      var speed = fromArray(FLOATS, speeds, at).add(force.sub(spring.mul(position)).mul(STEP));
      position = position.add(speed);
      var right = position.compare(VectorOperators.GT, 1f);
      var left = position.compare(VectorOperators.LT, -1f);
      position.blend(1f, right).blend(-1f, left).intoArray(positions, at);
      speed.blend(0f, right).blend(0f, left).intoArray(speeds, at);
    }
  }
}
