"""What the program says: whole sentences from `templates/wording/`, filled with a run's figures."""

from appraisal.message import Message
from appraisal.wording.findings import Finding, Quantity, Text
from appraisal.wording.messages import (
    bare,
    foremost,
    foremost_as,
    in_quotes,
    joined,
    message,
    quoted,
    quoting,
)
from appraisal.wording.words import Value, Wording

__all__ = [
    "Finding",
    "Message",
    "Quantity",
    "Text",
    "Value",
    "Wording",
    "bare",
    "foremost",
    "foremost_as",
    "in_quotes",
    "joined",
    "message",
    "quoted",
    "quoting",
]
