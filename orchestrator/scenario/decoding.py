"""A file's bytes into text, however an editor saved them."""

from __future__ import annotations

import codecs
import logging
import re
from pathlib import Path

from orchestrator.logic.spelling import quote

from .errors import InputError

MAX_BYTES = 32 * 2**20

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
# Western text has an accent here and there. In another code page, or Mac Roman, whole words or odd signs show up.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[\ufffdƒˆ‰‡†‹›˜¤¦¨¯¸•‚ŽžŸŠš]")

log = logging.getLogger(__name__)


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("no such file; `posetfleet init` writes a scenario to start from") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"the file is larger than {MAX_BYTES // 2**20} MiB")
    text = _decode(data, path).lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text


def _decode(data: bytes, path: Path) -> str:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _wide(data)
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            line = data[: error.start].decode(marked, "replace").count("\n") + 1
            raise InputError(f"the file is not valid {marked.upper()}; save it as UTF-8", line=line) from None
        return _legacy(data, error.start, path)


def _wide(data: bytes) -> str | None:
    """A scenario starts with an ASCII character, so its zero bytes tell the encoding."""
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    return {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _legacy(data: bytes, first: int, path: Path) -> str:
    text = data.decode("cp1252", "replace")
    line = text.count("\n", 0, first) + 1
    word = re.split(r"[\s,:{}\[\]()]", text[max(0, first - 30) : first])[-1]
    word += re.split(r"[ \t\r\n,:{}\[\]()]", text[first : first + 30])[0]
    if _NOT_WESTERN.search(text) or not data.decode("utf-8", "ignore").isascii():
        cause = f"{quote(word)} is not UTF-8, and the file does not say which code page it is in; save it as UTF-8"
        raise InputError(cause, line=line)
    log.warning(
        "%s:%d: not UTF-8, so read as Windows-1252; if %s is wrong, save the file as UTF-8", path, line, quote(word)
    )
    return text
