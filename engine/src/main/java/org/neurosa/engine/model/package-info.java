/** Problems as Ising models, and exact operations on their states. */
package org.neurosa.engine.model;
