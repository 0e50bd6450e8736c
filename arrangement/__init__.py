"""Exact hyperplane arrangements over the rationals and the real number fields.

>>> from arrangement import families
>>> families.shi(3).faces().f_vector
[0, 6, 21, 16]
"""

import lazy_loader

# Each name in __init__.pyi is imported when it is first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
