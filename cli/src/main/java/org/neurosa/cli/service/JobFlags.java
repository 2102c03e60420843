package org.neurosa.cli.service;

import org.jspecify.annotations.Nullable;
import org.neurosa.cli.console.Sizes;
import org.neurosa.jobs.JobSettings;
import picocli.CommandLine.Option;

/** The job's settings that its topics and ACLs have to fit, as a mixin. */
final class JobFlags {
  @Option(
      names = "--record-bytes",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description =
          "The largest record the job writes, up to 64mb. Default: 1mb; on the embedded broker 64mb.")
  private @Nullable Long recordBytes;

  @Option(names = "--group-id", paramLabel = "NAME", description = "Default: the topic prefix.")
  private @Nullable String groupId;

  @Option(
      names = "--transactional-id-prefix",
      paramLabel = "NAME",
      description = "Default: the topic prefix.")
  private @Nullable String transactionalIdPrefix;

  @Option(names = "--no-create-topics", description = "Only check the topics.")
  private boolean noCreateTopics;

  JobSettings applyTo(JobSettings defaults) {
    JobSettings settings = defaults.withCreateTopics(!noCreateTopics);
    if (recordBytes != null) {
      settings = settings.withRecordBytes((int) Math.min(recordBytes, 1 << 30));
    }
    if (groupId != null) {
      settings = settings.withGroupId(groupId);
    }
    return transactionalIdPrefix == null
        ? settings
        : settings.withTransactionalIdPrefix(transactionalIdPrefix);
  }
}
