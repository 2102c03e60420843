package org.neurosa.engine.standing;

/**
 * How large a changing problem is.
 *
 * @param factors in all rows, and in the products of the objective
 * @param characters in the names of its variables and rows
 */
public record Size(long variables, long pairs, long rows, long factors, long characters) {
  /**
   * Returns about how much heap it takes with its answer, and with the copies that a checkpoint
   * makes.
   */
  public long bytes() {
    return 320 * variables + 100 * pairs + 700 * rows + 250 * factors + 6 * characters;
  }

  Size plus(Size more) {
    return new Size(
        variables + more.variables,
        pairs + more.pairs,
        rows + more.rows,
        factors + more.factors,
        characters + more.characters);
  }
}
