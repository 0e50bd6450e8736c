"""The first-price equilibrium: a guess in doubles, and exact steps that end however bad it is."""
