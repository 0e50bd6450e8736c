"""The compiled parts of counting. They work modulo primes, so that no number can overflow.

``invariants/residues.py`` chooses the primes, and says why each decision is exact. Here ``layout``
names the arrays, ``montgomery`` multiplies, and ``parallel`` merges rows that are one hyperplane.
On these rest the two kernels, ``deletion`` and ``covers``. A kernel allocates nothing:
``invariants/calls.py`` gives it its memory, and is the only way in.
"""
