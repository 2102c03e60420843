package org.neurosa;

/** A model that cannot be solved because of one of its variables. */
@Internal
public final class VariableException extends InvalidInputException {
  private static final long serialVersionUID = 1;

  private final int variable;

  public VariableException(int variable, String message) {
    super(message);
    this.variable = variable;
  }

  public int variable() {
    return variable;
  }
}
