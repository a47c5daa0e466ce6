"""One line of the doctor's report."""

from typing import Literal, NamedTuple

Verdict = Literal["ok", "warning", "failed"]


class Finding(NamedTuple):
    check: str
    status: Verdict
    message: str
    remedy: str | None = None

    def line(self) -> str:
        text = " ".join(filter(None, (self.message, self.remedy)))
        shown = "".join(c if c.isprintable() else " " for c in text)  # devices name themselves
        return f"{self.status:<8} {self.check:<12} {shown}"


def judge(check: str, message: str, remedy: str, *, warn: bool, fail: bool = False) -> Finding:
    if fail or warn:
        return Finding(check, "failed" if fail else "warning", message, remedy)
    return Finding(check, "ok", message)
