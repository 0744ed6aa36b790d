"""Reads a folder of matrices with SciPy, and prints how many passed each of two checks.

Each NAME.npz must be the matrix of NAME.mtx. Those that records.json names must
also, in each format, be the matrix that this program works out from their records.
"""

import csv
import json
import math
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy
import scipy.io
import scipy.sparse

Entries = dict[tuple[str, str], complex]


def compare_formats(path: Path) -> None:
    npz = scipy.sparse.load_npz(path)
    npz.check_format(full_check=True)
    assert npz.format == "csr" and npz.has_canonical_format, path
    listed = scipy.io.mmread(path.with_suffix(".mtx"))
    mtx = listed.tocsr()
    assert listed.nnz == npz.nnz and mtx.shape == npz.shape, path
    field = scipy.io.mminfo(path.with_suffix(".mtx"))[4]
    assert npz.dtype == {"integer": "int64", "complex": "complex128"}.get(field, "float64"), path
    for array in "indptr", "indices", "data":
        numpy.testing.assert_array_equal(getattr(npz, array), getattr(mtx, array), str(path))


def work_out(records: str, symmetrise: bool, with_values: bool) -> Entries:
    listed: Counter[tuple[str, str, str, complex]] = Counter()
    for record in re.split("[;|]", records):
        ends, *pairs = record.split()
        source, arrow, target = re.split("([>~])", ends)
        values = {name: float(text.replace("D", "e")) for name, text in (pair.split("=") for pair in pairs)}
        value = complex(values.get("weight", 1), values.get("imaginary", 0)) if with_values else 1
        listed[source, arrow, target, value] += 1
    # The union of two Counters has the higher of each two counts.
    listed |= Counter({(t, arrow, s, value): n for (s, arrow, t, value), n in listed.items() if symmetrise or arrow == "~"})
    entries: Entries = defaultdict(complex)
    for (source, _, target, value), count in listed.items():
        if source != target or not symmetrise:
            entries[source, target] = entries[source, target] + count * value if with_values else 1
    return entries


def read_metis(path: Path) -> scipy.sparse.coo_matrix:
    header, *lines = [list(map(int, line.split())) for line in path.read_text().splitlines()]
    matrix = numpy.zeros((header[0], header[0]))
    for row, words in enumerate(lines):
        for column, weight in zip(words[::2], words[1::2]) if header[2:] else ((word, 1) for word in words):
            matrix[row, column - 1] = weight
    return scipy.sparse.coo_matrix(matrix)


def check(path: Path, matrix: scipy.sparse.coo_matrix, first: int, want: Entries) -> None:
    with open(f"{path}.map", newline="") as file:
        ids = {int(number) - first: name for name, number in csv.reader(file, delimiter="\t")}
    assert matrix.shape == (len(ids), len(ids)), path
    got = {(ids[row], ids[column]): value for row, column, value in zip(matrix.row, matrix.col, matrix.data)}
    assert got.keys() == want.keys() and all(abs(got[ends] - want[ends]) < 1e-9 for ends in want), (path, got, want)


def check_records(stem: Path, records: str) -> None:
    with_values = "weight" in records
    want = work_out(records, False, with_values)
    npz = scipy.sparse.load_npz(stem.with_suffix(".npz"))
    check(stem.with_suffix(".npz"), npz.tocoo(), 0, want)
    check(stem.with_suffix(".mtx"), scipy.io.mmread(stem.with_suffix(".mtx")), 1, want)
    assert ">" in records or (npz != npz.T).nnz == 0, stem

    want = work_out(records, True, with_values)
    if "imaginary" in records or not all(v.real >= 1 and math.modf(v.real)[0] == 0 for v in want.values()):
        want = work_out(records, True, False)
    check(stem.with_suffix(".metis"), read_metis(stem.with_suffix(".metis")), 1, want)


def main(folder: Path) -> None:
    paths = sorted(folder.glob("*.npz"))
    for path in paths:
        compare_formats(path)
    assert numpy.load(folder / "wide.npz")["indices"].dtype == "int64"
    graphs = json.loads((folder / "records.json").read_text())
    for name, records in graphs.items():
        check_records(folder / name, records)
    print(len(paths), len(graphs))


main(Path(sys.argv[1]))
