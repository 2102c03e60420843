package org.neurosa.engine.ising;

/**
 * Lists the energy of every state of a tiny model, in milliseconds. Bit p of a state's number says
 * whether neuron p is ON. Each energy is a short sum of its own, so rounding does not build up.
 */
public final class Spectrum {
  /** Takes the states in the order of their numbers. Energies leave out the model's constant. */
  public interface Visitor {
    void visit(int number, double energy);
  }

  private final double[][] couplings;
  private final Visitor visitor;

  /** {@code fields[n]} has what the neurons from n on put on the first n. */
  private final double[][] fields;

  private Spectrum(IsingModel model, Visitor visitor) {
    this.visitor = visitor;
    couplings = new double[model.neurons()][model.neurons()];
    model.forEachPair((p, q, coupling) -> couplings[q][p] = coupling);
    fields = new double[model.neurons() + 1][model.neurons()];
    fields[model.neurons()] = model.field;
  }

  public static void forEachState(IsingModel model, Visitor visitor) {
    new Spectrum(model, visitor).list(model.neurons(), 0, 0);
  }

  private void list(int open, int number, double energy) {
    if (open == 0) {
      visitor.visit(number, energy);
      return;
    }
    int p = open - 1;
    for (int bit = 0; bit <= 1; bit++) {
      int spin = 2 * bit - 1;
      for (int q = 0; q < p; q++) {
        fields[p][q] = fields[open][q] + spin * couplings[p][q];
      }
      list(p, number | bit << p, energy + spin * fields[open][p]);
    }
  }
}
