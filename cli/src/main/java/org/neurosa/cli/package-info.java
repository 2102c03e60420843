/** The entry point of the {@code neurosa} command. No subpackage depends on it. */
package org.neurosa.cli;
