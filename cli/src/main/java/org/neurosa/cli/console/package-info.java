/** What people type and read: durations, sizes, progress and error messages. */
package org.neurosa.cli.console;
