"""Regions in many dimensions: a tree of signs with one witness point at each node.

The method is that of Rada and Černý (2018). Read the files in this order:

- ``plain`` walks the tree, and ``simplex`` is the exact linear program of one node.
- ``chart`` puts the polyhedron into a box, with the help of ``scaling``.
- ``kernel`` walks the tree in doubles. ``tuned`` runs it, and hands to ``plain`` whatever doubles
  cannot prove.
- ``search`` is the way in.
"""
