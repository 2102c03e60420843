/** The commands that run the service, and those that talk to it through Kafka. */
package org.neurosa.cli.service;
