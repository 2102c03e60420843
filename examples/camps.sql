-- Keeps the camp of each account current, with Flink SQL alone. Start the run first:
--   neurosa submit --standing --problem maxcut --id trust
-- Then run this in Flink's SQL client, with the Kafka connector on its class path.

CREATE TABLE ratings (
  rater STRING,
  rated STRING,
  rating DOUBLE,
  read_at AS PROCTIME()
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
  `set` ARRAY<ROW<a STRING, b STRING, weight DOUBLE>>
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

-- A cut gains from distrust. Each change sets the sum of a pair's ratings so far, so a rerun ends
-- at the same weights, however many ratings there are.
INSERT INTO changes
SELECT 'trust', 'CHANGE', ARRAY[ROW(a, b, -total)]
FROM (
  SELECT a, b, SUM(rating) OVER (PARTITION BY a, b ORDER BY read_at) AS total
  FROM (SELECT LEAST(rater, rated) AS a, GREATEST(rater, rated) AS b, rating, read_at FROM ratings)
);

INSERT INTO camps
SELECT accounts.name, assignments.`value`
FROM assignments JOIN accounts ON assignments.variable = accounts.account
WHERE assignments.id = 'trust';
