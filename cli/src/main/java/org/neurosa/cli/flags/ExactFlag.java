package org.neurosa.cli.flags;

import picocli.CommandLine.Option;

/** The switch for the exact solver, as a mixin. */
public final class ExactFlag {
  private enum Switch {
    ON,
    OFF
  }

  @Option(
      names = "--exact",
      paramLabel = "on|off",
      description = "With off, the annealer works alone, without the bounds and proofs of HiGHS.")
  private Switch exact = Switch.ON;

  public boolean isOn() {
    return exact == Switch.ON;
  }
}
