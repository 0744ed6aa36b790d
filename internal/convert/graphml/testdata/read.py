"""Prints what other programs read from GraphML files, as JSON.

A graph is rows of text: its direction, then each vertex, then each edge. Values are
in the order of their columns' names, and a number is marked with its Python type.
"""

import json
import sys
from xml.etree import ElementTree

import networkx


def cells(values):
    return [f"{name}={v}" if isinstance(v, str) else f"{name}={type(v).__name__} {v!r}" for name, v in sorted(values.items())]


def with_networkx(path):
    graph = networkx.read_graphml(path, force_multigraph=True)
    vertices = [[vertex, *cells(values)] for vertex, values in graph.nodes(data=True)]
    edges = [[source, target, *cells(values)] for source, target, values in graph.edges(data=True)]
    return [["directed" if graph.is_directed() else "undirected"], *vertices, *edges]


def with_xml_parser(path):
    """NetworkX refuses a mixed graph, drops empty values and keeps no order of edges."""
    root = ElementTree.parse(path).getroot()
    names = {key.get("id"): key.get("attr.name") for key in root.findall("{*}key")}
    graph = root.find("{*}graph")
    rows = [[*element.attrib.values(), *cells({names[data.get("key")]: data.text or "" for data in element})] for element in graph]
    return [[graph.get("edgedefault")], *rows]


readers = {"networkx": with_networkx, "xml": with_xml_parser}
json.dump([readers[reader](path) for reader, path in zip(sys.argv[1::2], sys.argv[2::2])], sys.stdout)
