package org.neurosa;

import java.util.ServiceLoader;

/** Finds the engine, once. */
final class Engines {
  static final Engine ENGINE =
      ServiceLoader.load(Engine.class, Engine.class.getClassLoader())
          .findFirst()
          .orElseThrow(
              () ->
                  new IllegalStateException(
                      "META-INF/services/org.neurosa.Engine is missing. Keep it when you repackage NeuroSA's jar."));

  private Engines() {}
}
