"""Solves a problem through Confluent's own client, with a released schema."""

import sys
import time
from pathlib import Path

from confluent_kafka import OFFSET_BEGINNING, Consumer, Producer, TopicPartition
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

server, prefix, url, certificate, login, schema = sys.argv[1:]
registry = SchemaRegistryClient(
    {"url": url, "ssl.ca.location": certificate, "basic.auth.user.info": login}
)
requests, results = f"{prefix}.requests", f"{prefix}.results"

value = AvroSerializer(registry, Path(schema).read_text())(
    {"id": "python", "data": "a b 2\nb c 3", "sweeps": 10},
    SerializationContext(requests, MessageField.VALUE),
)
producer = Producer({"bootstrap.servers": server})
producer.produce(requests, value, headers=[("trace", b"t1")])
producer.flush()

consumer = Consumer({"bootstrap.servers": server, "group.id": "python"})
consumer.assign([TopicPartition(results, 0, OFFSET_BEGINNING)])
deadline = time.monotonic() + 60
while time.monotonic() < deadline:
    record = consumer.poll(0.1)
    if record is not None and record.key() == b"python":
        context = SerializationContext(results, MessageField.VALUE)
        result = AvroDeserializer(registry)(record.value(), context)
        print(f"objective {result['objective']}, traced {('trace', b't1') in record.headers()}")
        break
