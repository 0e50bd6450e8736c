"""Exact equilibria of pacing auctions."""
