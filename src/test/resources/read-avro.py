"""Reads saved alerts with Apache's Python reader, so that tests can hold ours to it.

Each argument is FILE, or FILE::SCHEMAS for a message that has no schema of its own. Prints one JSON line for each:
the schema, the records, and each record as bare Avro in base64.
"""
import base64
import gzip
import io
import json
import math
import pathlib
import sys
import warnings

import avro.datafile
import avro.io
import avro.name
import avro.schema

warnings.simplefilter("ignore")


def plain(value):
    """Images become null, as ours are skipped."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if hasattr(value, "timestamp"):
        return round(value.timestamp() * 1e6)
    return None if isinstance(value, bytes) else value


def alert_schema(folder):
    """The files refer to each other, and the alert's own refers to the rest."""
    names = avro.name.Names()
    for file in sorted(folder.glob("*.avsc"), key=lambda file: file.name.endswith(".alert.avsc")):
        schema = avro.schema.make_avsc_object(json.loads(file.read_text()), names)
    return schema


def container(data):
    reader = avro.datafile.DataFileReader(io.BytesIO(data), avro.io.DatumReader())
    return reader.schema, reader.datum_reader.writers_schema, list(reader)


def read(file, schemas=None):
    data = pathlib.Path(file).read_bytes()
    data = gzip.decompress(data) if file.endswith(".gz") else data
    if schemas is None:
        return container(data)
    source = pathlib.Path(schemas)
    schema = alert_schema(source) if source.is_dir() else container(source.read_bytes())[1]
    confluent_header = 5 if source.is_dir() else 0
    return str(schema), schema, [avro.io.DatumReader(schema).read(avro.io.BinaryDecoder(io.BytesIO(data[confluent_header:])))]


def bare(schema, record):
    out = io.BytesIO()
    avro.io.DatumWriter(schema).write(record, avro.io.BinaryEncoder(out))
    return base64.b64encode(out.getvalue()).decode()


for argument in sys.argv[1:]:
    text, schema, records = read(*argument.split("::"))
    print(json.dumps({"schema": text, "records": plain(records), "bare": [bare(schema, each) for each in records]}))
