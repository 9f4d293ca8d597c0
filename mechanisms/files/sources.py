"""From a path to bytes, and from bytes to text."""

import codecs
import os
import re
import sys

from ..core.errors import InputError

MAX_BYTES = 128 * 2**20
STANDARD_INPUT = "-"
_UTF_8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        if path == STANDARD_INPUT:
            content = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES >> 20} MiB")
    return content


def decoded(content: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    odd, even = content[1:200:2].count(0), content[0:200:2].count(0)
    if not encodings and 8 * max(odd, even) > len(content[:200]):  # digits in UTF-16 are half zeros
        encodings = ["utf-16-le" if odd > even else "utf-16-be"]
    for encoding in encodings or ["utf-8", "windows-1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _UTF_8_LETTER.search(content):
                line = content.count(b"\n", 0, error.start) + 1
                raise InputError(
                    f"line {line} is not UTF-8, unlike other text in the file"
                ) from None
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a"), encoding.upper()
    raise InputError("it is not text in UTF-8, UTF-16 or Windows-1252, nor an xlsx workbook")
