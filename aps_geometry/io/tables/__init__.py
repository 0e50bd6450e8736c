"""From a text table or a workbook to a game. ``table_games.py`` takes these steps.

1. **Cells.** ``delimited.py`` or ``workbook.py`` makes a ``Grid``. ``margins.py`` and ``sizes.py``
   cut off titles, comments and footnotes, and leave a rectangle.
2. **Budgets and probabilities.** ``asides.py`` takes out the columns that flags name.
3. **Shape.** ``roles.py`` tells a long table, with a row for each bid, from a wide one, with a row
   for each bidder. ``numbered_logs.py`` asks if it could be either.
4. **Names and values.** ``wide_table.py`` reads a wide table, with ``headings.py``.
   ``long_table.py`` reads a long one, with ``subtotals.py``.
5. **Totals, ids and limits.** ``evidence.py`` weighs each line, and ``extras.py`` leaves it out,
   asks about it or remarks on it.
6. **The game.** ``assembly.py`` joins the values, the names and what step 2 took out.

``labels.py`` knows what the words in a heading mean. The other modules serve refusals:
``advice.py`` proposes flags, with ``possible_log.py``, and ``foreign.py`` knows what no flag mends.
"""
