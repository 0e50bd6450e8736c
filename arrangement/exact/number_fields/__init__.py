"""Real number fields, on python-flint. Only an irrational number loads this folder.

``polynomials`` has the steps that need no field, and ``terms`` the readable names of numbers.
``field`` is the field itself, and ``atoms`` has the numbers from which one is built: cosines and
roots.

Here a number is a polynomial with rational coefficients, to be evaluated at the generator of its
field. ``exact/algebraic.py`` wraps the two into an object with operators.
"""
