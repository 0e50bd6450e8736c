"""What can be known of an arrangement without listing its faces.

``region_counts``, ``flat_counts`` and ``structure`` hold the public methods. All work on the
``cone``. ``counting`` chooses between two methods: ``recursion``, and a climb over the ``orbits``
of the ``flats`` on which ``whitney`` adds up the Möbius function. Each has a compiled twin in
``kernel/``, reached through ``calls`` and ``residues``.
"""
