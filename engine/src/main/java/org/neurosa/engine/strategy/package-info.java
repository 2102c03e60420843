/** How a PE spends a grant, and the portfolio that chooses. */
package org.neurosa.engine.strategy;
