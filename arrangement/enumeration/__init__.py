"""Listing faces: the incremental cdd method, the lattice, the streams and their limit."""
