"""The tuned enumerator: it updates the face lattice directly, without linear programs.

The method is that of Edelsbrunner, O'Rourke and Seidel (1986). Read the files in this order:

- ``fan`` holds the faces and their rays, and inserts one hyperplane.
- ``zone`` finds the faces that the hyperplane meets, and ``kernel`` splits them. Both see only
  signs. ``engine`` runs them in the interpreter, or compiled as in ``machine_code``.
- ``plane_rays`` is a cheaper store for the vertices of many lines.
- ``build`` orders the insertions, and ``parts`` does so for one part of space at a time.
- ``subdivision`` and ``points`` read the faces off the result.
"""
