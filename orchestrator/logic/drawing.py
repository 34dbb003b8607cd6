"""A task's R-poset as a picture, in Graphviz's DOT or in Mermaid.

Subtasks are boxes, with the bans and presences that end with them. Choices and their branches are nested frames.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .outline import Outline
from .poset import RELEASE, RPoset


class _Box(NamedTuple):
    """A subtask or a note, with its lines of text."""

    id: str
    lines: list[str]


class _Frame(NamedTuple):
    """A choice or a branch. Everything up to the matching `None` stands within it."""

    id: str
    title: str


class _Arrow(NamedTuple):
    """An order between two subtasks."""

    source: str
    target: str
    strict: bool

    @property
    def label(self) -> str:
        return "finishes first" if self.strict else "starts first"


def to_dot(poset: RPoset) -> str:
    lines = ["digraph task {", "rankdir=LR", "node [shape=box, style=rounded]"]
    for figure in _figures(poset):
        match figure:
            case _Box(name, texts):
                lines.append(f"{name} [label={_dot_text(*texts)}]")
            case _Frame(name, title):
                lines.append(f"subgraph cluster_{name} {{ style=dashed; label={_dot_text(title)}")
            case _Arrow(source, target, strict):
                label = "" if source == "release" else figure.label
                lines.append(f'{source} -> {target} [label="{label}", style={"bold" if strict else "solid"}]')
            case None:
                lines.append("}")
    return "\n  ".join(lines) + "\n}\n"


def to_mermaid(poset: RPoset) -> str:
    lines = ["flowchart LR"]
    for figure in _figures(poset):
        match figure:
            case _Box(name, texts):
                lines.append(f"{name}({_mermaid_text(*texts)})")
            case _Frame(name, title):
                lines.append(f"subgraph {name}[{_mermaid_text(title)}]")
            case _Arrow(source, target, strict):
                label = "" if source == "release" else f"|{figure.label}|"
                lines.append(f"{source} {'==>' if strict else '-->'}{label} {target}")
            case None:
                lines.append("end")
    return "\n  ".join(lines) + "\n"


def _dot_text(*lines: str) -> str:
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(escaped) + '"'


def _mermaid_text(*lines: str) -> str:
    """Mermaid reads labels as HTML and Markdown, so every sign that is not plainly safe goes as an entity code."""
    escaped = ("".join(c if c.isalnum() or c in " ,()" else f"#{ord(c)};" for c in line) for line in lines)
    return '"' + "<br>".join(escaped) + '"'


def _figures(poset: RPoset) -> Iterator[_Box | _Frame | _Arrow | None]:
    outline = Outline(poset)
    stack: list[tuple[str, RPoset] | _Frame | None] = [("", poset)]
    while stack:
        top = stack.pop()
        if top is None or isinstance(top, _Frame):
            yield top
            continue
        yield from _boxes(outline, *top)
        framed: list[tuple[str, RPoset] | _Frame | None] = []
        for choice in top[1].choices:
            framed.append(_Frame(_id("choice", outline.choice(choice)), f"choice {outline.choice(choice)}, one of"))
            for name, branch in outline.branches(choice):
                framed += [_Frame(_id("branch", name), f"branch {name}"), (name, branch), None]
            framed.append(None)
        stack += reversed(framed)
    for _, part in outline.parts:  # last, as an arrow within a frame would draw both its ends into it
        for order in part.orders:
            yield _Arrow(outline.subtask(order.before), outline.subtask(order.after), order.strict)


def _id(kind: str, name: str) -> str:
    return f"{kind}_{name.replace('.', '_')}"


def _boxes(outline: Outline, branch: str, part: RPoset) -> Iterator[_Box]:
    own = sorted(part.subtasks) if branch else [RELEASE, *sorted(part.subtasks)]
    lines = {number: [outline.subtask(number), *map(str, outline.runs[number])] for number in own}
    loose: list[str] = []  # what a branch asks of the subtasks around it
    for number, condition in _conditions(outline, part):
        lines.get(number, loose).append(condition)
    yield from (_Box(outline.subtask(number), texts) for number, texts in lines.items())
    if loose or not (lines or part.choices):
        yield _Box(_id("note", branch), loose or ["nothing more"])


def _conditions(outline: Outline, part: RPoset) -> Iterator[tuple[int, str]]:
    def span(opens: int, closes: int | None) -> str:
        if opens == closes:
            return f"{'during' if outline.runs[opens] else 'at'} {outline.subtask(opens)}"
        return f"from {outline.subtask(opens)} to {'the end' if closes is None else outline.subtask(closes)}"

    for ban in part.bans:
        forbidden = " with ".join(map(str, ban.clause))
        yield ban.opens if ban.closes is None else ban.closes, f"never {forbidden} {span(ban.opens, ban.closes)}"
    for hold in part.holds:
        when = (
            f"when {outline.subtask(hold.opens)} starts" if hold.opens == hold.closes else span(hold.opens, hold.closes)
        )
        yield hold.closes, f"needs {hold.atom} {when}"
    for succession in part.successions:
        first = outline.subtask(succession.opens)
        if succession.asks:
            yield succession.closes, f"the next run after {first}"
        for clause in succession.guard:
            yield succession.closes, f"no new {' with '.join(map(str, clause))} after {first}"
