"""From a file's bytes to its lines, however the text was saved."""

import codecs
import re
import stat
import unicodedata
from pathlib import Path

from edge_agent.recordings.model import RecordingError

MAX_FILE_MB = 250

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_PLAIN = {
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a")),
    **dict.fromkeys(map(ord, "\xa0\u202f\u3000"), " "),
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width ASCII
}
_UNUSUAL = re.compile(f"[{''.join(map(chr, _PLAIN))}]")


def read_bytes(path: Path, limit_mb: int = MAX_FILE_MB) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise RecordingError("This is a folder or a device. Name one file.")
        if status.st_size > limit_mb * 1_000_000:
            raise RecordingError(
                f"The file has {status.st_size / 1e6:.0f} MB and the limit is {limit_mb} MB."
            )
        return path.read_bytes()
    except FileNotFoundError:
        raise RecordingError("There is no such file. Check the name and the folder.") from None
    except OSError as error:
        raise RecordingError(f"The file cannot be read: {error.strerror}.") from None


def decode_lines(content: bytes, notes: list[str]) -> list[str]:
    text = _decode(content, notes).rstrip("\x00")
    if _CONTROL.search(text):
        raise RecordingError("This is a binary or damaged file. Export the recording as CSV.")
    text = unicodedata.normalize("NFC", _UNUSUAL.sub(lambda m: m[0].translate(_PLAIN), text))
    if not text.strip():
        raise RecordingError("The file is empty.")
    return re.split(r"\r*\n|\r", text)


def _decode(content: bytes, notes: list[str]) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(content[:2000])
    if encoding:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            raise RecordingError(
                f"This is a binary file or damaged {encoding.upper()} text. "
                "Export the recording as CSV."
            ) from None
    try:
        return content.decode()
    except UnicodeDecodeError:
        patched = content.decode(errors="replace")
        if re.search("[\xa0-\u017f\ufeff]", patched):
            notes.append("Some bytes are not UTF-8 and were read as \ufffd.")
            return patched
        # Digits are the same in every code page, and a few names are too little to tell which.
        notes.append(
            "The text is not UTF-8 and was read as Windows-1252. If a name looks wrong, "
            "save the file as UTF-8; the numbers are not affected."
        )
        return content.decode("cp1252", errors="replace")


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
