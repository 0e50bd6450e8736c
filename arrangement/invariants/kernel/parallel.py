"""The one test that counting needs: which rows are multiples of one another?

``rows`` is indexed by lane, row and column. Lane 0 alone finds leading entries and hashes. That is
sound because a row that vanishes in lane 0 but not in all is reported as unlucky. So rows that are
truly parallel are parallel and not zero in lane 0, and get one hash. All lanes then confirm them.
"""

from arrangement.compiler.jit import internal
from arrangement.invariants.kernel.layout import KEY, LABEL, LEAD, PRODUCT, SLOT, UNLUCKY, Array
from arrangement.invariants.kernel.montgomery import minus, reciprocal, times

_FEW = 8
"""So few rows are compared in pairs, which saves a reciprocal."""
_POINT = 0x1B87_3593_9E37_79B1
"""A row is hashed as a polynomial, by its value at this arbitrary point."""


@internal
def merge(rows: Array, count: int, width: int, live: int, moduli: Array, scratch: Array) -> int:
    """Move one row of each parallel class to the front, and return how many there are.

    A row that is zero in its first ``live`` columns is in no class. ``scratch[LABEL]`` gets each
    row's class, or -1. The result is ``UNLUCKY`` if the lanes disagree.
    """
    # 1. Find where each row starts.
    for row in range(count):
        lead = 0
        while lead < live and rows[0, row, lead] == 0:
            lead += 1
        if lead == live:
            lead = -1
            for lane in range(1, len(moduli)):
                for column in range(live):
                    if rows[lane, row, column] != 0:
                        return UNLUCKY
        scratch[LEAD, row] = lead
        scratch[KEY, row] = 0
    if count > _FEW:
        _find_keys(rows, count, width, moduli, scratch)

    # 2. Empty a hash table whose size is a power of two, and which stays half free.
    slots = 2
    while slots < 2 * count:
        slots *= 2
    for slot in range(slots):
        scratch[SLOT, slot] = -1

    # 3. Look each row up. Class k keeps its row and its key in place k, which has been read.
    classes = 0
    for row in range(count):
        lead = scratch[LEAD, row]
        key = scratch[KEY, row]
        label = -1
        if lead >= 0:
            slot = key & (slots - 1)
            while scratch[SLOT, slot] >= 0:
                label = scratch[SLOT, slot]
                if scratch[KEY, label] == key and _parallel(rows, label, row, lead, width, moduli):
                    break
                slot = (slot + 1) & (slots - 1)
            if scratch[SLOT, slot] < 0:
                label = classes
                classes += 1
                scratch[SLOT, slot] = label
                scratch[KEY, label] = key
                if label < row:
                    for lane in range(len(moduli)):
                        for column in range(width):
                            rows[lane, label, column] = rows[lane, row, column]
        scratch[LABEL, row] = label
    return classes


@internal
def _find_keys(rows: Array, count: int, width: int, moduli: Array, scratch: Array) -> None:
    """Hash each row divided by its leading entry.

    A reciprocal is slow, so only that of the product of all leading entries is computed. Going
    backwards, each row then gets its own from that and from the product of the earlier ones.
    """
    prime = moduli[0, 0]
    inverse = moduli[0, 1]
    product = 1
    for row in range(count):
        lead = scratch[LEAD, row]
        if lead >= 0:
            scratch[PRODUCT, row] = product
            product = times(product, rows[0, row, lead], prime, inverse)

    over_product = reciprocal(product, prime, inverse)
    for row in range(count - 1, -1, -1):
        lead = scratch[LEAD, row]
        if lead >= 0:
            value = rows[0, row, lead]
            for column in range(lead + 1, width):
                value = minus(times(value, _POINT, prime, inverse), rows[0, row, column], prime)
            over_lead = times(over_product, scratch[PRODUCT, row], prime, inverse)
            scratch[KEY, row] = times(value, over_lead, prime, inverse)
            over_product = times(over_product, rows[0, row, lead], prime, inverse)


@internal
def _parallel(rows: Array, first: int, second: int, lead: int, width: int, moduli: Array) -> bool:
    """Whether all 2 by 2 minors with the column ``lead`` are zero in all lanes.

    The second row is not zero in that column, though it may look so in some lanes.
    """
    for lane in range(len(moduli)):
        prime = moduli[lane, 0]
        inverse = moduli[lane, 1]
        first_lead = rows[lane, first, lead]
        second_lead = rows[lane, second, lead]
        for column in range(width - 1, -1, -1):
            left = times(first_lead, rows[lane, second, column], prime, inverse)
            right = times(second_lead, rows[lane, first, column], prime, inverse)
            if left != right:
                return False
    return True
