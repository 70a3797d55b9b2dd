"""Scoring a database against the answer keys of the reference documents."""

import importlib.util
import json


def score(shared, key, db):
    spec = importlib.util.spec_from_file_location("score", shared / "tools" / "score.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.score(key, db)


def key_of(shared, name):
    return json.loads((shared / "key" / f"{name.split('.')[0]}.json").read_text("utf-8"))
