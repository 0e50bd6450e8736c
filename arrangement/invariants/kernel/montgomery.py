"""Arithmetic modulo an odd prime below 2^62, without a division.

Products are Montgomery's: each carries a factor 2^-64. A row stands for all its multiples, and
every formula in the kernels is homogeneous, so that factor is never removed.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from arrangement.compiler.jit import internal


def _times(context: Any, a: Any, b: Any, prime: Any, inverse: Any) -> Any:
    """numba has no integers of 128 bits, so this writes the instructions in LLVM's own terms."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b, prime, inverse = arguments
        word = ir.IntType(64)
        wide = ir.IntType(128)

        def halves_of_product(x: Any, y: Any) -> tuple[Any, Any]:
            product = builder.mul(builder.zext(x, wide), builder.zext(y, wide))
            high = builder.trunc(builder.lshr(product, wide(64)), word)
            return high, builder.trunc(product, word)

        # Subtract the multiple of the prime that has the same low half. Only a high half is left.
        high, low = halves_of_product(a, b)
        high_of_multiple, _ = halves_of_product(builder.mul(low, inverse), prime)
        result = builder.sub(high, high_of_multiple)
        ones_if_negative = builder.ashr(result, word(63))
        return builder.add(result, builder.and_(ones_if_negative, prime))

    return types.int64(types.int64, types.int64, types.int64, types.int64), generate


times: Callable[[int, int, int, int], int] = intrinsic(_times)
"""``times(a, b, prime, inverse)`` is a b / 2^64 modulo the prime. ``a`` must be a residue."""


@internal
def minus(a: int, b: int, prime: int) -> int:
    """The difference of two residues. An ``if`` here would be mispredicted half of the time."""
    difference = a - b
    ones_if_negative = difference >> 63
    return difference + (prime & ones_if_negative)


@internal
def reciprocal(a: int, prime: int, inverse: int) -> int:
    """Fermat's power a^(prime - 2), by repeated squaring."""
    exponent = prime - 2
    top_bit = 61
    while (exponent >> top_bit) == 0:
        top_bit -= 1
    power = a
    for bit in range(top_bit - 1, -1, -1):
        power = times(power, power, prime, inverse)
        if (exponent >> bit) & 1:
            power = times(power, a, prime, inverse)
    return power
