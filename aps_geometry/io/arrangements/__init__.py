"""Reading and writing arrangements. ``reading.py`` sends a file one of three ways.

- **Equations.** ``lists.py`` finds them in a text, and ``scripts.py`` in a script of Sage or
  Macaulay2. ``equations.py`` turns each into coefficients, and ``factors.py`` splits a product.
- **Rows of numbers.** They come from a table, or through ``json_arrangements.py`` from a document,
  which may be the lists of a program. ``columns.py`` decides what a row means, by the flags
  or the headings.
- **cdd's format.** ``ine.py`` reads it.
"""
