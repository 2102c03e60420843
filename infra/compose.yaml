# Kafka, the job on a Flink cluster, and the monitor. All ports are on the host's loopback.
name: neurosa

x-neurosa: &neurosa
  image: neurosa
  pull_policy: never
  restart: unless-stopped
  depends_on:
    kafka:
      condition: service_healthy

x-flink: &flink
  <<: *neurosa
  volumes:
    - state:/state
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      parallelism.default: 2
      taskmanager.numberOfTaskSlots: 2
      taskmanager.memory.process.size: 4g
      taskmanager.memory.managed.fraction: 0
      taskmanager.memory.jvm-overhead.fraction: 0.35
      taskmanager.memory.jvm-overhead.max: 64g
      execution.checkpointing.dir: file:///state/checkpoints
      execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
      execution.checkpointing.savepoint-dir: file:///state/savepoints
      env.java.opts.taskmanager: --add-modules=jdk.incubator.vector

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - topics:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: HOST://:9092,INSIDE://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://localhost:9092,INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --list
      interval: 30s
      start_period: 2m

  jobmanager:
    <<: *flink
    build:
      context: ..
      dockerfile: infra/Dockerfile
    entrypoint: resume-job /state/checkpoints /docker-entrypoint.sh standalone-job
    command: --job-classname org.neurosa.jobs.NeuroSaJob --bootstrap-server kafka:19092
    ports:
      - 127.0.0.1:8081:8081

  taskmanager:
    <<: *flink
    command: taskmanager

  # It restarts until the job has created the topics.
  monitor:
    <<: *neurosa
    user: flink
    entrypoint: neurosa monitor --bootstrap-server kafka:19092 --host 0.0.0.0
    command: []
    environment:
      NEUROSA_MONITOR_TOKEN: ${NEUROSA_MONITOR_TOKEN:?set it to a long secret}
    ports:
      - 127.0.0.1:8080:8080

volumes:
  topics:
  state:
