"""What the words in a header mean, and how a name stays text in a spreadsheet."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from aps_geometry.io.numbers import is_word, on_lines

__all__ = [
    "NO_CAPACITIES",
    "announces_total",
    "code_clue",
    "guarded",
    "heads_bidders",
    "heads_budgets",
    "heads_items",
    "heads_names",
    "heads_probabilities",
    "heads_types",
    "heads_values",
    "limit_clue",
    "may_be_goods",
    "mentions_values",
    "name_in",
    "names_in",
    "oddness",
    "rank_clue",
    "stem",
    "total_clue",
    "with_clues",
]

NO_CAPACITIES = "limits, and the model has no capacities"


def _words(text: str) -> frozenset[str]:
    return frozenset(word.removesuffix("s") for word in text.casefold().split())


_BIDDERS = _words(
    "bidder buyer agent player advertiser student participant user customer person campaign "
    "bieter enchérisseur postor"
)
_ITEMS = _words("item good object lot product course keyword auction impression slot query artikel")
_VALUES = _words(
    "value valuation val v bid price amount utility point worth score wert valeur valor"
)
_KEYS = _words("id name index idx no nr number label key row who nom nombre")
_CODES = _words(
    "index idx no nr number row account acct code num nummer numero numéro número rank "
    "serial zip konto"
)
_TOTALS = _words(
    "total totale totali totaal totalt totalen totales totaux sum summe summa suma soma somma "
    "somme som subtotal subtotale subtotaal eindtotaal totalsumma zwischensumme gesamt insgesamt "
    "gesamtsumme gesamtergebnis ergebnis mean average avg mittelwert moyenne promedio razem "
    "ogółem łącznie celkem spolu součet összesen végösszeg ukupno skupaj toplam yhteensä kokku "
    "kopā viso ialt samtals jumlah tổng итого итог всего сумма разом всього усього общо укупно "
    "σύνολο άθροισμα סהכ סכום المجموع مجموع الإجمالي إجمالي جمع कुल योग รวม 合計 合计 総計 总计 "
    "總計 小計 小计 总和 汇总 集計 計 합계 총계 총합계 소계"
)
_ALL = _words("all alle overall tous tout todos tutti все")
_QUALIFIERS = _words("grand sub sous row column value general général generale geral genel общий")
_BUDGETS = _words(
    "budget funds spend endowment guthaben cap limit etat tagesbudget presupuesto orçamento "
    "budżet rozpočet budjetti bütçe бюджет лимит 预算 預算 予算 예산"
)
_CAPACITIES = _words(
    "capacity capacitie quota supply quantity qty stock demand kapazität capacidad capacidade "
    "capacité capacità"
)
_LIMITS = _BUDGETS | _CAPACITIES
_OF_LIMITS = _words("reserve max ad day remaining available initial")
_KNOWN = _LIMITS | _OF_LIMITS | _BIDDERS | _ITEMS | _KEYS | _TOTALS | _VALUES
_ALSO_GOODS = _words("cap stock funds")
_SIGNS_OF_TOTALS = ("", "Σ", "∑")
_SIGNS_OF_CODES = ("", "#", "№", "Unnamed: 0")
_LETTERS = re.compile(r"[^\W\d_]+")
_DIGITS_TO_SPACES = bytes.maketrans(b"0123456789", b" " * 10)
_CAPITAL_INSIDE = re.compile(r"([a-z])(?=[A-Z][a-zD])")


def _terms(cell: str) -> list[str]:
    """The words of a heading in the singular: "Bidder_IDs" and "bidderId" give bidder and id."""
    if cell.startswith("'") or len(cell) > 40:
        return []
    words = re.findall(r"(?:[^\W_]|[\u0900-\u0e7f])+", _folded(cell))
    return [word.removesuffix("s") or word for word in words]


def _folded(text: str) -> str:
    """The text in lower case, with a space where a capital began a word."""
    unquoted = text.replace('"', "").replace("״", "")
    if unquoted.islower():
        return unquoted.casefold()
    return _CAPITAL_INSIDE.sub(r"\1 ", unquoted).casefold()


def with_clues(names: Sequence[str]) -> list[int]:
    """The positions of all names that may have a clue to totals, limits or ids.

    This looks at all names at once, so that the slow tests below see only a few of 100,000.
    """
    vocabulary = " ".join(_TOTALS | _ALL | _LIMITS | _CODES | _BIDDERS | {"id", "reserve"})
    stems = _LETTERS.findall(vocabulary)
    lines = on_lines(names)
    chunks = b" ".join(set(lines.translate(_DIGITS_TO_SPACES).split()))
    words = set(_LETTERS.findall(_folded(chunks.decode(errors="surrogatepass"))))
    found = words.intersection(stems + [f"{stem}s" for stem in stems])
    signs = {*_SIGNS_OF_TOTALS, *_SIGNS_OF_CODES}.intersection(names)
    if not found and not signs:
        return []
    folded = _folded(lines.decode(errors="surrogatepass")).split("\n")
    return [
        k
        for k, (name, line) in enumerate(zip(names, folded, strict=True))
        if name in signs or not found.isdisjoint(_LETTERS.findall(line))
    ]


def _without_unit(cell: str) -> str:
    return re.split(r"(?<=.)[(\[]", cell, maxsplit=1)[0]


def _heads(cell: str, nouns: frozenset[str]) -> bool:
    terms = set(_terms(cell))
    return bool(terms & nouns) and terms <= nouns | _KEYS


def heads_bidders(cell: str) -> bool:
    """Whether this heads a column of bidders, as "Bidder" and "buyer_id" do but "bidder 1" not."""
    return _heads(cell, _BIDDERS)


def heads_items(cell: str) -> bool:
    """Whether this heads a column of items."""
    return _heads(cell, _ITEMS)


def heads_values(cell: str) -> bool:
    """Whether this heads the values of a long table, perhaps with a unit in brackets."""
    return _heads(_without_unit(cell), _VALUES)


def mentions_values(cell: str) -> bool:
    """Whether a heading has a word for values among others, as "pValue" and "max bid" have."""
    return not _VALUES.isdisjoint(_terms(_without_unit(cell)))


def heads_budgets(cell: str) -> bool:
    """Whether a heading ends in a word for money that may be spent, as "Daily budget" does."""
    return not _BUDGETS.isdisjoint(_terms(_without_unit(cell))[-1:])


def heads_probabilities(cell: str) -> bool:
    """Whether a heading speaks of probabilities."""
    return any(term == "prob" or term.startswith("probab") for term in _terms(cell))


def heads_types(cell: str) -> bool:
    """Whether this heads the labels of the bidders' types."""
    return _heads(cell, frozenset(["type"]))


def may_be_goods(cell: str) -> bool:
    """Whether a heading that ends in a word for a limit may name an item, as "power supply" does.

    An unknown word allows that. Before "budget" it only says which budget, but for two idioms.
    """
    terms = _terms(_without_unit(cell))
    if heads_budgets(cell) and terms[-1] != "limit":
        return terms[-2:] in (["low", "budget"], ["a", "budget"])
    return not all(term in _KNOWN or term.endswith("ly") for term in terms)


def heads_names(cell: str) -> bool:
    """Whether this corner cell says that the column below it holds names."""
    terms = _terms(cell)
    if cell == "#" or terms == ["unnamed", "0"] or terms[-1:] in (["id"], ["name"]):
        return True
    return bool(terms) and set(terms) <= _BIDDERS | _ITEMS | _KEYS


def total_clue(cell: str) -> int:
    """2 for a name that only says "total", 1 for one that may, as "All" and "Ann total", or 0."""
    terms = set(_terms(_without_unit(cell))) - _QUALIFIERS
    if terms and terms <= _TOTALS:
        return 2
    return 1 if terms & (_TOTALS | _ALL) or cell in _SIGNS_OF_TOTALS else 0


def announces_total(cell: str) -> bool:
    """Whether a label begins with a word for "total", as "Total: Account" does, or is "All"."""
    terms = [term for term in _terms(cell) if term not in _QUALIFIERS]
    return bool(terms) and (terms[0] in _TOTALS or _ALL.issuperset(terms))


def limit_clue(cell: str) -> int:
    """2 for a budget or a capacity, as "daily budget", 1 for a name like "budget hotel", or 0."""
    terms = _terms(_without_unit(cell))
    if terms[-2:] == ["reserve", "price"]:
        return 2
    if _LIMITS.isdisjoint(terms):
        return 0
    return 2 if terms[-1] in _LIMITS - _ALSO_GOODS else 1


def code_clue(cell: str) -> int:
    """2 for a heading of ids, 1 for one that may be, as "account" and "no", or 0."""
    terms = _terms(cell)
    if cell in _SIGNS_OF_CODES or terms[-1:] == ["id"]:
        return 2
    return 1 if _CODES.intersection(terms[-1:]) or heads_bidders(cell) else 0


def rank_clue(cell: str) -> int:
    """2 for a place in an order, as "choice 2", 1 for "2nd", which may be a slot, or 0."""
    words = _LETTERS.findall(" ".join(_terms(cell)))
    if not {"rank", "ranking", "choice"}.isdisjoint(words[-1:]):
        return 2
    return 1 if re.fullmatch(r"\d+(?:st|nd|rd|th)", cell.casefold()) else 0


def stem(name: str) -> str:
    """What "item 1" shares with "item 2", and "slot A" with "slot B". It is empty for "a"."""
    return re.sub(r"(?<!\d)\d+$|(?<![^\W_])[^\W\d_]$", "", name.casefold())


def oddness(name: str, others: Sequence[str]) -> int:
    """-1 if the name is one of a series, 1 if most others form a series without it, or else 0."""
    stems = Counter(map(stem, others))
    counter = name in ("i", "n", "N") and chr(ord(name) - 1) not in others
    if stems[stem(name)] and any(map(str.isalnum, name)) and not counter:
        return -1
    longest_series = max(stems.values(), default=0)
    return 1 if longest_series > max(1, len(others) / 2) else 0


def guarded(name: str) -> str:
    """The name as a CSV cell. An apostrophe keeps it from being a formula, number or heading."""
    return f"'{name}" if _needs_guard(name) else name


def name_in(cell: str) -> str:
    """The name that a cell holds: without its guard, and with accents and spaces in one form."""
    if cell.startswith("'") and _needs_guard(cell[1:]):
        cell = cell[1:]
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell).replace("\xa0", " ")


def names_in(cells: list[str]) -> list[str]:
    """``name_in`` for each cell. Most files have nothing for it to change."""
    text = "".join(cells)
    return cells if text.isascii() and "'" not in text else list(map(name_in, cells))


def _needs_guard(name: str) -> bool:
    name = name.lstrip("'")
    if not is_word(name) or name[0] in "=+-@#" or name[0].isspace():
        return True
    return heads_names(name) or heads_values(name) or total_clue(name) == 2
