"""The linear maps that permute the hyperplanes of a cone.

``angles`` colours each pair of hyperplanes in a way that symmetries keep, and ``search`` finds the
permutations that keep the colours. ``group`` then proves each one in exact arithmetic, so a
colouring can only lose symmetries, never invent one.
"""
