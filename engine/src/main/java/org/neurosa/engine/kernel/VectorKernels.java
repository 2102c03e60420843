package org.neurosa.engine.kernel;

import java.util.function.Function;

/** Makes the Vector API kernels. It is loaded by name, since the API's module may be absent. */
final class VectorKernels implements Function<IntegerNetwork, Kernel> {
  @Override
  public Kernel apply(IntegerNetwork network) {
    if (network.isDense()) {
      return new DenseKernel(network);
    }
    return switch (network.bits()) {
      case 1 -> new BitKernel(network);
      case 8 -> new ByteKernel(network);
      case 16 -> new ShortKernel(network);
      default -> new IntKernel(network);
    };
  }
}
