package org.neurosa.formats;

import org.neurosa.SizeLimits;

/** The largest problem that a reader may allocate. The general limits and the heap apply too. */
public record Budget(long variables, long terms) {
  public static final Budget UNLIMITED = new Budget(SizeLimits.VARIABLES, SizeLimits.TERMS);
}
