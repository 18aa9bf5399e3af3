"""Graphviz's HTML-like labels. All text passes through `text`, and so stays text."""

from __future__ import annotations

import html
import re
import textwrap
from collections.abc import Iterable

INK, MUTED, PALE = "#1b2733", "#5b6875", "#eef2f6"
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def text(words: str) -> str:
    """Words as they must be written inside a label."""
    # Graphviz reads \N and the like as names even here, and refuses an element with no text.
    return html.escape(_NOT_IN_XML.sub("\ufffd", words)).replace("\\", "\\\\") or " "


def lines(paragraphs: Iterable[str], width: int, most: int = 4) -> str:
    """Each paragraph wrapped to so many characters, and cut short after so many lines."""
    wrapped = (textwrap.wrap(one, width, max_lines=most, placeholder="…") for one in paragraphs)
    return "<br/>".join(text(line) for paragraph in wrapped for line in paragraph) or " "


def small(inner: str, colour: str = MUTED) -> str:
    """Markup for an aside."""
    return f'<font point-size="11" color="{colour}">{inner}</font>'


def table(*rows: str, spacing: int = 0, padding: int = 1) -> str:
    """Markup for rows, each given as its cells."""
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table border="0" cellspacing="{spacing}" cellpadding="{padding}">{body}</table>'
