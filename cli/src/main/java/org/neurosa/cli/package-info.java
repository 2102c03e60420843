/** The {@code neurosa} command: its entry point, and what its subcommands share. */
package org.neurosa.cli;
