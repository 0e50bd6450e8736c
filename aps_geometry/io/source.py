"""The bytes of a file or of standard input, their kind, and their text."""

import codecs
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Literal, TypeAlias

from aps_geometry.io.limits import MAX_BYTES, check_limit
from arrangement.errors import InputError, TooLargeError

__all__ = ["Location", "Source", "opened"]

Location: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
"""A path, "-" for standard input, or an open file."""

_MARKS = (  # UTF-32 comes first, since its little-endian mark begins with UTF-16's.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook: save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"%PDF-": "a PDF document: save the table as CSV",
    b"PAR1": "a Parquet file: save the table as CSV",
}
# Read as Windows-1252, other scripts turn into rare signs or runs of accented letters.
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÿŠšŽžŒœ€£¥¢\xa0‘’“”–—°µ©®™·…ºª«»§]|[À-ÿ]{3}")
_CONTROLS = [chr(code) for code in (*range(0x01, 0x09), *range(0x0E, 0x1A))]
_FENCED = re.compile(r"\s*```[^\n]*(\n.*\n)```\s*", re.DOTALL)
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*(?:[\[\]{"]|[-\d.eE+, \n]++\]?\s*\Z))')
_CHUNK = 2**20


@dataclass
class Source:
    """An input that is being read. The readers add to ``notes`` whatever they assume."""

    name: str
    content: bytes | str
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        """The end of the file's name in lower case, such as ".csv"."""
        return Path(self.name).suffix.lower()

    def kind(self) -> Literal["xlsx", "npy", "json", "text"]:
        """The format, by the content where that tells."""
        if isinstance(self.content, bytes):
            if self.content.startswith(b"PK\x03\x04"):
                return "xlsx"
            if self.content.startswith(b"\x93NUMPY"):
                return "npy"
        return "json" if self.suffix == ".json" or _JSON_START.match(self.text()) else "text"

    def data(self) -> bytes:
        """The bytes of a binary format."""
        assert isinstance(self.content, bytes)
        return self.content

    def text(self) -> str:
        """The text, with "\\n" for every line end."""
        if isinstance(self.content, bytes):
            self.content = _tidy(self._decode(self.content))
        return self.content

    def _decode(self, data: bytes) -> str:
        for start, what in _UNREAD.items():
            if data.startswith(start):
                raise InputError(f"this is {what}")
        encoding = _marked_encoding(data) or self.encoding or _unmarked_utf16(data)
        try:
            text = data.decode(encoding or "utf-8")
        except LookupError:
            raise InputError(f"--encoding: {encoding!r} is no known text encoding") from None
        except UnicodeError as error:
            western = None if encoding else _western(data)
            if western is None:
                line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
                raise InputError(
                    f"line {line} is not {encoding or 'UTF-8'} text: name the file's encoding, "
                    "as in --encoding cp1251"
                ) from None
            self.notes.append("it is not UTF-8, so Windows-1252 was assumed (see --encoding)")
            text = western
        if any(control in text for control in _CONTROLS):
            raise InputError("this is no text, xlsx or .npy file: it holds control characters")
        return text


@contextmanager
def opened(location: Location, encoding: str | None = None) -> Iterator[Source]:
    """Read an input. Any ``InputError`` in the block gets the input's name in front."""
    name = _name(location)
    try:
        yield Source(name, _content(location), encoding)
    except InputError as error:
        kind = TooLargeError if isinstance(error, TooLargeError) else InputError
        raise kind(f"{name}: {error}") from None


def _name(location: Location) -> str:
    if isinstance(location, str | os.PathLike):
        return "standard input" if location == "-" else os.fspath(location)
    if not hasattr(location, "read"):
        kind = type(location).__name__
        raise InputError(f"expected a path or an open file, got {kind}: use Game(values)")
    return str(getattr(location, "name", "the stream"))


def _content(location: Location) -> bytes | str:
    try:
        if location == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            return _drain(getattr(sys.stdin, "buffer", sys.stdin))
        if not isinstance(location, str | os.PathLike):
            return _drain(location)
        with open(location, "rb") as file:
            check_limit(os.fstat(file.fileno()).st_size, MAX_BYTES, "bytes")
            return _drain(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(getattr(error, "strerror", None) or str(error)) from None


def _drain(file: IO[str] | IO[bytes]) -> bytes | str:
    chunks: list[Any] = []  # They are all text, or all bytes.
    size = 0
    while chunk := file.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        check_limit(size, MAX_BYTES, "bytes")
    if not chunks:
        raise InputError("it is empty")
    return _tidy("".join(chunks)) if isinstance(chunks[0], str) else b"".join(chunks)


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators in UTF-16 leave a zero in every other byte."""
    even, odd = data[0:4096:2], data[1:4096:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) > 8 * others.count(0):
            return encoding
    return None


def _western(data: bytes) -> str | None:
    """The text as Windows-1252, unless it looks like another script or like damaged UTF-8."""
    text = data.decode("cp1252", errors="replace")
    partly_utf8 = re.search(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}", data)
    return None if partly_utf8 or _NOT_WESTERN.search(text) else text


def _tidy(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    fenced = _FENCED.fullmatch(text)  # Copied from Markdown. The line numbers stay as they were.
    return "\n" * text.count("\n", 0, fenced.start(1)) + fenced[1] if fenced else text
