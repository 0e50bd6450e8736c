"""Second-price equilibria.

Read ``rankings.py``, the plain method in ``faces.py``, and ``pieces.py``, in this order. The fast
method for all equilibria starts in ``search.py``, and that for one in ``discounts.py``.
"""
