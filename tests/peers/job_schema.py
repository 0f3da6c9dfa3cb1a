#!/usr/bin/env python3
"""Holds the command's JSON Schema against the cases' jobs, with the jsonschema package.

Usage: job_schema.py BINARY
"""

import json
import subprocess
import sys
from pathlib import Path

from jsonschema import Draft202012Validator

schema = json.loads(subprocess.check_output([sys.argv[1], "schema"]))
Draft202012Validator.check_schema(schema)
validator = Draft202012Validator(schema)
accepted = 0
for path in sorted(Path(__file__).parents[1].glob("cases/*/*.job.json")):
    if subprocess.run([sys.argv[1], "run", path], capture_output=True, check=False).returncode != 2:
        validator.validate(json.loads(path.read_text(encoding="utf-8")))
        accepted += 1
for wrong in [
    {},
    {"procedure": "none"},
    {"procedure": "gravity", "inputs": {"altitude": "1 m"}},
    {"procedure": "emission-test", "inputs": {"sampling": "wet"}},
    {"procedure": "work", "tables": {"log": {"path": "a.csv"}}},
    {"procedure": "work", "tables": {"log": {"columns": {"load": "A"}}}},
]:
    assert not validator.is_valid(wrong), wrong
assert accepted > 50
print(f"the schema takes the {accepted} jobs that the command takes")
