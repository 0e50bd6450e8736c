"""Finding a proof that a game has no equilibrium. The checker trusts none of it.

It is a second search, at a known epsilon. Each case applies the rules of docs/certificates.md until
its bounds stall, and then splits on an item's winner. Once a case is refuted, a backward pass keeps
only the steps that the contradiction needs, each with the weakest bound that serves.

Read the modules in this order:

- ``components``: from the game to one independent part of it;
- ``setting``, ``branch``: what is fixed, and what is known in a case;
- ``tree``: the search;
- ``leads``, ``winners``: the rule "outbid", exactly;
- ``bounds``, ``prices``: the other rules that add a fact, in doubles;
- ``needs``: the backward pass;
- ``finish``, ``sums``: exact contradictions;
- ``wide``, ``kernel``: the same search made fast, for a few bidders and many items.
"""
