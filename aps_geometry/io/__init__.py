"""Reading and writing games, arrangements and results.

A file becomes a game in four steps, which ``games.py`` takes in this order:

1. ``source.py`` turns the bytes into text, and tells the format.
2. The content becomes cells, and each cell is still text. A text table or a workbook gives a *grid*
   of rows and columns (``tables/``). JSON, an array or a program gives a *document* of nested lists
   (``documents.py``, ``arrays.py``, ``programs.py``).
3. The cells are sorted into names, values, budgets and what is none of these. For a grid,
   ``tables/table_games.py`` does that. For a document ``json_games.py`` does, and it passes on as a
   grid whatever has names among its numbers.
4. ``values.py`` turns the cells of values into exact numbers, and they make the `Game`.

``arrangements/`` shares steps 1, 2 and 4, and reads equations too.

No step guesses in silence. It adds to the notes what it assumed or left out (``notes.py``). If a
file has two readings, it raises an error that names the flag for each (``options.py``).

The way back is ``writing.py`` for games and ``results/`` for answers. ``formats.py`` has the
version of each saved format.
"""

import lazy_loader

# Each name in __init__.pyi is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
