"""From a text table or a workbook to a game. ``table_games.py`` takes these steps.

1. **Cells.** ``delimited.py`` or ``workbook.py`` makes a ``Grid``. ``margins.py`` and ``sizes.py``
   cut off titles, comments and footnotes, and leave a rectangle.
2. **Budgets and probabilities.** ``asides.py`` takes out the columns that flags name.
3. **Shape.** ``roles.py`` tells a long table, with a row for each bid, from a wide one, with a row
   for each bidder.
4. **Names and values.** ``wide_table.py``, with ``headings.py``, or ``long_table.py`` turns the
   grid into ``Lines`` of numbers (``lines.py``).
5. **What is no value.** ``totals.py`` and ``bookkeeping.py`` count the clues against each line.
   By that count ``extras.py`` leaves the line out, asks about it or remarks on it.
6. **The game.** ``assembly.py`` joins the lines and what step 2 took out.

``labels.py`` knows what the words in a heading mean. Three modules only ask, refuse and remark, so
they cannot change a game: ``possible_log.py`` guesses the columns of a log, ``advice.py`` proposes
flags, and ``foreign.py`` knows what no flag mends.
"""
