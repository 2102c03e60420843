-- Keeps the camp of each account current, with Flink SQL alone. Start the run first:
--   neurosa submit --standing --problem maxcut --id trust
-- Then run this in Flink's SQL client, with the Kafka connector on its class path.

CREATE TABLE ratings (
  rater STRING,
  rated STRING,
  rating DOUBLE,
  part INT METADATA FROM 'partition' VIRTUAL,
  place BIGINT METADATA FROM 'offset' VIRTUAL
) WITH (
  'connector' = 'kafka', 'topic' = 'ratings', 'format' = 'json',
  'properties.bootstrap.servers' = 'localhost:9092', 'scan.startup.mode' = 'earliest-offset'
);

CREATE TABLE accounts (account STRING, name STRING) WITH (
  'connector' = 'kafka', 'topic' = 'accounts', 'format' = 'json',
  'properties.bootstrap.servers' = 'localhost:9092', 'scan.startup.mode' = 'earliest-offset'
);

CREATE TABLE changes (
  id STRING,
  action STRING,
  changeId STRING,
  `add` ARRAY<ROW<a STRING, b STRING, weight DOUBLE>>
) WITH (
  'connector' = 'kafka', 'topic' = 'neurosa.requests', 'format' = 'json',
  'properties.bootstrap.servers' = 'localhost:9092'
);

CREATE TABLE assignments (
  id STRING,
  variable STRING,
  `value` INT,
  revision BIGINT,
  PRIMARY KEY (id, variable) NOT ENFORCED
) WITH (
  'connector' = 'upsert-kafka', 'topic' = 'neurosa.assignments',
  'key.format' = 'json', 'value.format' = 'json',
  'properties.bootstrap.servers' = 'localhost:9092', 'properties.isolation.level' = 'read_committed'
);

CREATE TABLE camps (name STRING, camp INT, PRIMARY KEY (name) NOT ENFORCED) WITH (
  'connector' = 'upsert-kafka', 'topic' = 'camps', 'key.format' = 'raw', 'value.format' = 'json',
  'properties.bootstrap.servers' = 'localhost:9092'
);

-- A cut gains from distrust. A rating's place is its changeId, so one that is sent again counts once.
INSERT INTO changes
SELECT 'trust', 'CHANGE', CAST(part AS STRING) || '-' || CAST(place AS STRING),
  ARRAY[ROW(rater, rated, -rating)]
FROM ratings;

INSERT INTO camps
SELECT accounts.name, assignments.`value`
FROM assignments JOIN accounts ON assignments.variable = accounts.account
WHERE assignments.id = 'trust';
