"""Second-price equilibria. Read ``rankings.py``, ``faces.py`` and ``pieces.py``, in this order."""
