"""Prints the rows that pandas reads from each file, the heading first, as JSON."""

import json
import sys

import pandas

tables = []
for path in sys.argv[1:]:
    frame = pandas.read_csv(path, sep="\t" if path.endswith(".tsv") else ",", dtype=str, keep_default_na=False)
    tables.append([list(frame.columns)] + frame.values.tolist())
json.dump(tables, sys.stdout)
