"""Prepares a page for a typesetter that has no running heads, and does not keep a heading or row with the
next.
"""

from __future__ import annotations

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from html import unescape

# A table's head counts as markup: it is no company for a caption.
_TOKEN = re.compile(r"<(style|title|svg|thead)\b.*?</\1>|<[^>]*>|[^<]+|<", re.S)
_HEADING = re.compile(r'<(h[1-4])\b|<(p|tr) class="(?:caption|[^"]*\bleads)"')
_TABLE_HEAD = re.compile(r"<table\b.*?<tbody>", re.S)
_LONG_WORD = re.compile(r"[^\s/-]{16,}")
# A speck on the baseline: the box of the words themselves can reach up into the page before.
_ON_THE_LINE = "display: inline-block; width: 1px; height: 1px; margin-right: -1px"
INNER_LINK = re.compile(r'href="#([^"]+)"')


@dataclass
class Heading:
    """Or a caption, paragraph or row that must stay on the page of what follows it."""

    tag: str
    title: str = ""
    # The anchors on its own first words, and on the first words after it.
    anchor: str = ""
    followed_by: str = ""


def with_running_heads(html: str) -> str:
    """Writes out each `string(name)` that the style sheet sets from an attribute of the body."""
    head, tag, rest = html.partition("<body")
    attributes = dict(re.findall(r'([\w-]+)="([^"]*)"', rest.partition(">")[0]))
    for declaration in re.findall(r"string-set:([^;}]*)", head):
        for name, attribute in re.findall(r"([\w-]+) +attr\(([\w-]+)\)", declaration):
            # Every letter is escaped, so that no name can end the string or the style sheet.
            text = "".join(f"\\{ord(letter):06x}" for letter in unescape(attributes.get(attribute, "")))
            head = head.replace(f"string({name})", f'"{text}"')
    return head + tag + rest


def with_anchors(html: str) -> tuple[str, list[Heading]]:
    """Each heading gets its position in the list as `data-heading`.

    A link to a section is led to its first words, since its box may begin on the page before.
    """
    tokens = [found[0] for found in _TOKEN.finditer(html)]
    headings: list[Heading] = []
    anchors: dict[str, str] = {}
    sections: list[str] = []
    current: Heading | None = None
    for position, token in enumerate(tokens):
        if opening := _HEADING.match(token):
            current = Heading(opening[1] or opening[2])
            tokens[position] = f'{token[:-1]} data-heading="{len(headings)}">'
            headings.append(current)
        if token.startswith("<"):
            sections += re.findall(r'^<[^<>]* id="([^"]+)"', token)
            current = None if current and token == f"</{current.tag}>" else current
            continue
        if current:
            current.title += unescape(token)
        unfollowed = [each for each in headings[-2:] if each is not current and not each.followed_by]
        if token.strip() and (unfollowed or sections or (current and not current.anchor)):
            anchor = f"text-{position}"
            tokens[position] = f'<page-mark id="{anchor}" style="{_ON_THE_LINE}"></page-mark>{token}'
            if current:
                current.anchor = current.anchor or anchor
            for each in unfollowed:
                each.followed_by = anchor
            anchors |= dict.fromkeys(sections, anchor)
            sections = []
    page = INNER_LINK.sub(lambda link: f'href="#{anchors.get(link[1], link[1])}"', "".join(tokens))
    # The PDF tells where an anchor lies only if something links to it.
    links = "".join(f'<a href="#{each.anchor}"></a><a href="#{each.followed_by}"></a>' for each in headings)
    return f'{page}<div style="position: absolute; top: 0">{links}</div>', headings


def with_long_words_marked(html: str) -> str:
    """PlutoPrint would break a short word too, if it came after a span. So only these may be broken."""

    def marked(token: re.Match[str]) -> str:
        return (
            token[0]
            if token[0].startswith("<")
            else _LONG_WORD.sub(r"<long-word>\g<0></long-word>", token[0])
        )

    return _TOKEN.sub(marked, html)


def with_break_before(html: str, heading: int) -> str:
    """A row heeds no break, so its table is ended there and begun again."""
    mark = html.index(f' data-heading="{heading}">')
    start = html.rindex("<", 0, mark)
    if html.startswith("<tr", start) and (head := _TABLE_HEAD.match(html, html.rfind("<table", 0, start))):
        again = head[0].replace("<table", '<table style="break-before: page"', 1)
        return f"{html[:start]}</tbody></table>{again}{html[start:]}"
    return f'{html[:mark]} style="break-before: page"{html[mark:]}'


def first_stranded(
    headings: Sequence[Heading], pages: Mapping[str, int], moved: Container[int]
) -> int | None:
    """The first heading that ends a page, or the first of the headings that stand directly above it."""
    for position, heading in enumerate(headings):
        if heading.anchor in pages and pages.get(heading.followed_by, 0) > pages[heading.anchor]:
            first = position
            while first and headings[first - 1].followed_by == headings[first].anchor:
                first -= 1
            if first not in moved:
                return first
    return None
