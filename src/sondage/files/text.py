"""Text as people save it, and text made harmless for file names and terminals."""

from __future__ import annotations

import codecs
import re
import stat
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from sondage.errors import InputError, did_you_mean
from sondage.files.exchange import restore
from sondage.files.inputs import check_reach, note_read
from sondage.files.limits import TEXT_BYTES, Limit

FilePath = str | PathLike[str]

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAVE_AS_UTF8 = "Save it again as UTF-8 text."
_LINE_END = re.compile("\r\r\n|\r\n?|\n")
_ESCAPE_SEQUENCE = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Decoded:
    """A file's text, with every line ending in a line feed. `guessed` is true if the file left its encoding open."""

    text: str
    encoding: str
    guessed: bool


def existing_file(path: FilePath, limit: Limit = TEXT_BYTES) -> Path:
    """The path, once it is known to be an ordinary, readable file within the limit. Every input passes here."""
    file = Path(path)
    check_reach(file)
    restore(file.parent)
    try:
        status = file.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("this is a folder", "Name a file in it.", path)
        if not stat.S_ISREG(status.st_mode):
            raise InputError("this is a device or a pipe", "Name an ordinary file.", path)
        file.open("rb").close()
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("there is no such file", _similar_file(file), path) from None
    except OSError as error:
        mend = "Check its name and rights, and close it in any program that locks it, such as Excel."
        raise InputError(f"the file cannot be read ({error.strerror})", mend, path) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("this cannot be the name of a file", "Check the name.", printable(str(path))) from None
    limit.check(status.st_size, path)
    note_read(file)
    return file


def read_text(path: FilePath, limit: Limit = TEXT_BYTES) -> Decoded:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a Windows code page."""
    try:
        return decode(existing_file(path, limit).read_bytes())
    except InputError as error:
        raise error.at(path) from None


def decode(content: bytes) -> Decoded:
    r"""The text in some bytes.

    >>> decode(b"10 \xb5g\r\n")
    Decoded(text='10 µg\n', encoding='windows-1252', guessed=True)
    """
    encoding, guessed = _encoding(content)
    try:
        text = content.decode(encoding, "sondage-stray-bytes" if guessed and encoding == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"the text is not valid {encoding.upper()}", _SAVE_AS_UTF8, place=line) from None
    # DOS programs end a file with Ctrl-Z, and some loggers pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("this is not a text file", _SAVE_AS_UTF8)
    return Decoded(_LINE_END.sub("\n", text) if "\r" in text else text, encoding, guessed)


def decoded_lines(read: Callable[[], bytes]) -> Iterator[str]:
    r"""The lines of a stream, decoded as a file is. `read` gives what has arrived; no line waits for the next.

    >>> chunks = iter([b"\xff\xfe1\x00\r\x00\n", b"\x00\xb5\x00g\x00"])
    >>> list(decoded_lines(lambda: next(chunks, b"")))
    ['1', 'µg']
    """
    seen, start, ended, encoding = b"", 0, False, ""
    while not ended:
        ended = not (chunk := read())
        seen += chunk
        if not ended and b"\n" not in seen[start:]:
            continue
        # Later lines may be the first with an accent, but cannot change the width of a character.
        encoding = encoding if encoding.startswith(("utf-16", "utf-32")) else _encoding(seen)[0]
        feed = "\n".encode(encoding)
        ends = (at + len(feed) for at in range(start, len(seen), len(feed)) if seen.startswith(feed, at))
        end = len(seen) if ended else max(ends, default=start)
        text = seen[start:end].decode(encoding, "sondage-stray-bytes" if encoding == "utf-8" else "replace")
        *lines, rest = _LINE_END.split(text.rstrip("\x1a\x00"))
        yield from (line.lstrip("\ufeff") for line in (*lines, *([rest] if rest.lstrip("\ufeff") else [])))
        start = end


def printable(text: str) -> str:
    r"""The text without what would steer a terminal or break XML. Tabs and line feeds stay.

    >>> printable("\x1b[31mclay\x07")
    'clay'
    """
    return text if text.isascii() and text.isprintable() else _CONTROL.sub("", _ESCAPE_SEQUENCE.sub("", text))


def tidy(text: str) -> str:
    """Text without stray spaces and invisible characters, with accents in one form."""
    if text.isascii() and text.isprintable():
        return text.strip()
    visible = re.sub("[\u200b\u200e\u200f\u2060\ufeff\xad]", "", printable(text))
    return unicodedata.normalize("NFC", re.sub("[\xa0\u2009\u202f]", " ", visible)).strip()


def safe_name(text: str, fallback: str = "unnamed") -> str:
    """One harmless part of a path, on any system.

    >>> safe_name("../Field 7: north")
    'Field-7-north'
    """
    name = re.sub(r"[^\w.]+", "-", unicodedata.normalize("NFC", printable(text)))
    name = re.sub(r"\.{2,}", ".", name).strip(".-").encode()[:120].decode(errors="ignore").rstrip(".-")
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name or fallback


def _similar_file(file: Path) -> str:
    try:
        hint = did_you_mean(file.name, sorted(other.name for other in file.parent.iterdir()))
    except OSError:
        return "Its folder does not exist either."
    return hint if hint.startswith("Did") else "Check the name and the folder."


def _encoding(content: bytes) -> tuple[str, bool]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding, False
    # Digits and Latin letters in UTF-16 have a zero in every other byte.
    start = content[:4096].rstrip(b"\x00")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 and min(even, odd) <= max(even, odd) / 10:
        return ("utf-16-be" if even > odd else "utf-16-le"), True
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a line added by an older program: a code page hardly ever makes valid UTF-8 by chance.
        accents = re.sub(r"[\x00-\x7f]+", "", content.decode("utf-8", "replace"))
        return "utf-8" if 2 * accents.count("\ufffd") <= len(accents) else _code_page(content), True
    return "utf-8", False


def _stray_bytes(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("windows-1252", "replace"), error.end


codecs.register_error("sondage-stray-bytes", _stray_bytes)


def _code_page(content: bytes) -> str:
    """Windows-1252, unless the text cannot be that. A detector does worse on a table with a single é or µ."""
    words_in_another_script = re.search(rb"[\xc0-\xff]{4}", content)
    if not words_in_another_script and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", content):
        return "windows-1252"
    from charset_normalizer import from_bytes

    best = from_bytes(content[:200_000]).best()
    return best.encoding if best else "windows-1252"
