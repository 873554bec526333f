"""Text in whatever encoding and line ending it was saved with."""

import codecs
import io
import os
import re
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import contextmanager

from pycond.core.errors import InputError
from pycond.files import limits

FilePath = str | os.PathLike[str]

_BLOCK = 1 << 16
_CONTROLS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x1A))]
# Byte-order marks and DOS end-of-file marks also turn up midway, in files that were joined, and
# code fences come with text pasted from a manual.
_FILE_MARKS = re.compile("^[\ufeff\x1a]*```\\w* *$|^[\ufeff\x1a]+|(?<!\x1a)\x1a++$", re.MULTILINE)
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Without a mark, wide encodings show in the zero bytes of their first ASCII characters.
_ZERO_PATTERNS = {
    "x000x000": "utf-32-le",
    "000x000x": "utf-32-be",
    "x0x0x0": "utf-16-le",
    "0x0x0x": "utf-16-be",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook, a document or a zip archive",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a rich-text document",
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("pycond-windows-1252", _as_windows_1252)


def read_text(path: FilePath, max_bytes: int = limits.TEXT_BYTES) -> str:
    """The whole file, with "\\n" ending every line."""
    with reading(path):
        return "".join(read_blocks(path, max_bytes))


def read_lines(path: FilePath, max_bytes: int = limits.STREAM_BYTES) -> Generator[str, None, None]:
    """The file's lines without their endings, in constant memory."""
    for block in read_blocks(path, max_bytes):
        yield from block[:-1].split("\n")


def is_in_code_page(path: FilePath) -> bool:
    """Whether any of the file is read as Windows-1252. A pipe cannot be read again to tell."""
    if not os.path.isfile(path):
        return False
    with reading(path), open(path, "rb") as file:
        blocks = iter(lambda: file.read(_BLOCK), b"")
        try:
            deque(codecs.iterdecode(blocks, _encoding(path, file.peek())), maxlen=0)
        except UnicodeDecodeError:
            return True
    return False


def is_wide(path: FilePath, start: bytes) -> bool:
    """Whether a file that starts so is read as UTF-16 or UTF-32."""
    return _encoding(path, start) != "utf-8"


def at_line(path: FilePath, line: int, cause: object) -> InputError:
    return InputError(f"{path}, line {line}: {cause}")


def too_large(path: FilePath, max_bytes: int) -> InputError:
    return InputError(f"{path} is too large: the limit is {max_bytes / limits.MB:g} MB")


@contextmanager
def reading(path: FilePath) -> Iterator[None]:
    """Turn the system's reasons for not reading `path` into an InputError."""
    if "\0" in str(path):
        raise InputError(f"{path!r} is not a file name")
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        cause = "it is a folder, not a file" if os.path.isdir(path) else error.strerror or error
        raise InputError(f"cannot read {path}: {cause}") from None
    except MemoryError:
        raise InputError(f"cannot read {path}: not enough memory") from None


def read_blocks(
    path: FilePath, max_bytes: int, block: int = _BLOCK, stray_controls: bool = False
) -> Iterator[str]:
    """Runs of whole lines. One pass, so that a pipe can be read.

    `stray_controls` lets through what programs print by accident: the NULs of an unset string,
    backspaces, and up to one other control character in fifty.
    """
    with reading(path), open(path, "rb") as file:
        if os.fstat(file.fileno()).st_size > max_bytes:
            raise too_large(path, max_bytes)
        data = file.read(block)
        encoding = _encoding(path, data)
        errors = "pycond-windows-1252" if encoding == "utf-8" else "strict"
        decoder = io.IncrementalNewlineDecoder(
            codecs.getincrementaldecoder(encoding)(errors), translate=True
        )
        size, line, unfinished = 0, 1, ""
        while True:
            size += len(data)
            if size > max_bytes:
                raise too_large(path, max_bytes)
            try:
                text = decoder.decode(data, final=not data)
            except UnicodeDecodeError:
                raise InputError(f"{path} is damaged or cut short: not valid {encoding}") from None
            controls = [char for char in _CONTROLS if char in text]
            odd = sum(text.count(char) for char in controls if char not in "\0\b")
            if controls and (not stray_controls or 50 * odd > len(text)):
                first = min(map(text.index, controls))
                line += text.count("\n", 0, first)
                raise at_line(path, line, f"not a text file (byte {ord(text[first]):#04x})")
            if not data:
                break
            finished, newline, rest = text.rpartition("\n")
            if newline:
                yield _without_marks(f"{unfinished}{finished}\n")
                line, unfinished = line + text.count("\n"), ""
            unfinished += rest
            if len(unfinished) > limits.LINE_CHARACTERS:
                raise at_line(path, line, f"longer than {limits.LINE_CHARACTERS:,} characters")
            data = file.read(block)
        if last := _without_marks(unfinished + text):
            yield last.removesuffix("\n") + "\n"


def _without_marks(text: str) -> str:
    return _FILE_MARKS.sub("", text) if any(mark in text for mark in "\ufeff\x1a`") else text


def _encoding(path: FilePath, start: bytes) -> str:
    for signature, kind in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise InputError(f"{path} is {kind}: save it as plain text")
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    zeros = "".join("x" if byte else "0" for byte in start[:8])
    return next((name for form, name in _ZERO_PATTERNS.items() if zeros.startswith(form)), "utf-8")
