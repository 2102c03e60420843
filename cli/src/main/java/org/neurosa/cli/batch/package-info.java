/** Several problems in one command, and their table. */
package org.neurosa.cli.batch;
