"""Prints one key's records of neurosa.spikes, using none of our code: SCHEMA SERVER KEY."""

import io
import json
import struct
import subprocess
import sys

import fastavro
from fastavro.schema import fingerprint, load_schema, to_parsing_canonical_form

schema_file, server, wanted = sys.argv[1:]
schema = load_schema(schema_file)
header = b"\xc3\x01" + bytes.fromhex(fingerprint(to_parsing_canonical_form(schema), "CRC-64-AVRO"))
kcat = ["kcat", "-C", "-e", "-q", "-b", server, "-t", "neurosa.spikes", "-f", "%k\n%R%s"]
topic = io.BytesIO(subprocess.run(kcat, check=True, stdout=subprocess.PIPE).stdout)
while key := topic.readline():
    value = io.BytesIO(topic.read(struct.unpack(">i", topic.read(4))[0]))
    assert value.read(len(header)) == header
    record = fastavro.schemaless_reader(value, schema)
    assert not value.read()
    if key.decode().strip() == wanted:
        print(json.dumps({name: record[name] for name in ("round", "on", "off")}))
