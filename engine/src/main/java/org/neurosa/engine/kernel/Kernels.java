package org.neurosa.engine.kernel;

import java.util.function.Function;

/** Chooses the fastest kernel that this JVM has for a network. */
final class Kernels {
  private static final String MODULE = "jdk.incubator.vector";

  private Kernels() {}

  static Kernel create(IntegerNetwork network, KernelChoice choice) {
    if (choice == KernelChoice.PLAIN || network.bits() == 64) {
      return new PlainKernel(network, "");
    } else if (!hasVectorApi()) {
      return new PlainKernel(network, " (slow: start Java with --add-modules " + MODULE + ")");
    }
    return vector(network);
  }

  static Excesses excesses(KernelChoice choice) {
    try {
      return choice == KernelChoice.PLAIN || !hasVectorApi()
          ? new PlainExcesses()
          : (Excesses) load("VectorExcesses");
    } catch (ReflectiveOperationException | LinkageError e) {
      return new PlainExcesses();
    }
  }

  private static Object load(String name) throws ReflectiveOperationException {
    return Class.forName(Kernels.class.getPackageName() + "." + name)
        .getDeclaredConstructor()
        .newInstance();
  }

  /** Asks for a class, because the command adds the module outside the boot layer. */
  private static boolean hasVectorApi() {
    try {
      Class.forName(MODULE + ".VectorShape", false, Kernels.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  @SuppressWarnings("unchecked")
  private static Kernel vector(IntegerNetwork network) {
    try {
      return ((Function<IntegerNetwork, Kernel>) load("VectorKernels")).apply(network);
    } catch (ReflectiveOperationException | LinkageError e) {
      return new PlainKernel(network, " (slow: this JVM's Vector API does not load: " + e + ")");
    }
  }
}
