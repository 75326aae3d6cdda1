"""Writing to a console of any encoding."""

from __future__ import annotations

import contextlib
import sys
from typing import IO

_SPELLED = str.maketrans(
    {"τ": "tau", "μ": "mu", "ε": "eps", "§": "section ", "−": "-", "×": "x", "≤": "<=", "≥": ">="}
    | {"…": "...", "≈": "~", "\u0302": "_hat", "ê": "e_hat"}
)


def write(stream: IO[str] | None, text: str) -> None:
    if stream is None:
        return
    encoding = getattr(stream, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = text.translate(_SPELLED).encode(encoding, "backslashreplace").decode(encoding)
    stream.write(text)
    stream.flush()


def say(message: str) -> None:
    with contextlib.suppress(OSError):
        write(sys.stderr, message + "\n")
