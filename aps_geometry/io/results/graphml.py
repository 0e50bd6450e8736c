"""The cell graph as GraphML, for Gephi, yEd, Cytoscape or networkx."""

import os
import re
from typing import TYPE_CHECKING

from aps_geometry.io.atomic import atomic_write

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["GRAPHML_FACES", "write_graphml"]

GRAPHML_FACES = 200_000
"""The default limit on the faces for a graph, which takes several kB of memory for each."""

_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_graphml(graph: "nx.Graph", path: str | os.PathLike[str]) -> None:
    """Save a graph whose attributes are text, integers or booleans, atomically.

    XML cannot hold control characters even escaped, so these are spelled out in the graph first.
    """
    import networkx as nx

    attributes: dict[str, object]
    for *_, attributes in (*graph.nodes(data=True), *graph.edges(data=True)):
        for key, value in attributes.items():
            if isinstance(value, str):
                attributes[key] = _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], value)
    writer = nx.GraphMLWriter(graph, named_key_ids=True)
    flags = {key.get("id") for key in writer.xml.iter("key") if key.get("attr.type") == "boolean"}
    for data in writer.xml.iter("data"):
        if data.get("key") in flags:
            data.text = data.text.lower()  # networkx writes Python's True and False.
    with atomic_write(path, "wb") as file:
        writer.dump(file)
