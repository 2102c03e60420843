package org.neurosa.engine.kernel;

/** Which kernels a driver lets its PEs use. All give the same bits. */
public enum KernelChoice {
  FASTEST,
  PLAIN;

  /** Follows the documented variable {@code NEUROSA_KERNEL}. */
  public static KernelChoice fromEnvironment() {
    return "plain".equalsIgnoreCase(System.getenv("NEUROSA_KERNEL")) ? PLAIN : FASTEST;
  }
}
