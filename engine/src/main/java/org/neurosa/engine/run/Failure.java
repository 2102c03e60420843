package org.neurosa.engine.run;

/** Words for a run that could not go on. */
public final class Failure {
  private Failure() {}

  public static String describe(String who, Throwable cause) {
    return cause instanceof OutOfMemoryError
        ? who + " ran out of memory. Raise the heap (JAVA_OPTS=-Xmx…), or use fewer PEs."
        : who + " failed: " + cause;
  }
}
