"""Formula text into terms, just as it was written. Names mean nothing yet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from operator import attrgetter
from typing import Any, NamedTuple, cast

from lark import Lark, Token, Transformer, UnexpectedToken

from .depth import MAX_DEPTH
from .spelling import FormulaError, quote

MAX_LENGTH = 2_000_000
"""Characters in one formula."""

OPERATORS = frozenset({"F", "G", "X", "U", "not", "and", "or", "eventually", "always", "next", "until"})
RESERVED = OPERATORS | {"true", "false", "at", "seq"}

_NAME = r'"[^"]*"|\$\{\w+\}|\$\w+|\w(?:[\w.]|-(?!>))*'
NAME = re.compile(_NAME)
_ATOM_SO_FAR = re.compile(rf"(?:{_NAME})\s*\(\s*(?:(?:{_NAME})\s*,\s*)*(?P<last>(?:{_NAME})\s*)?")
_DEPTH = attrgetter("depth")
_BRACKET = re.compile(r'"[^"]*"|[()]')
_STRAY_SIGNS = {
    "~": "write ! for not",
    "^": "write & for and",
    "=": "write -> for implies",
    "<": "write -> for implies, or <> for F",
    ";": "write seq(a, b) for one after the other",
    ",": "join parts with & or |, or write seq(a, b) for one after the other",
    **dict.fromkeys("[]{}", "group with round brackets"),
    **dict.fromkeys("'‘’`", "a name goes in double quotes"),
}


class Term(NamedTuple):
    """An operator or an atom as it was written, with its place in the text."""

    kind: str  # a terminal of the grammar, or AND or OR
    text: str
    position: int
    operands: tuple[Term, ...] = ()
    depth: int = 0


def _term(token: Token, *operands: Term) -> Term:
    return Term(token.type, token.value, token.start_pos or 0, operands, 1 + max(map(_DEPTH, operands)))


def _over(place: Term, kind: str, *operands: Term) -> Term:
    return Term(kind, place.text, place.position, operands, 1 + max(map(_DEPTH, operands)))


class _Terms(Transformer[Token, Term]):
    """Builds a term for each rule of the grammar."""

    def leaf(self, parts: tuple[Token]) -> Term:
        return Term(parts[0].type, parts[0].value, parts[0].start_pos or 0)

    def prefix(self, parts: tuple[Token, Term]) -> Term:
        return _term(*parts)

    def binary(self, parts: tuple[Term, Token, Term]) -> Term:
        return _term(parts[1], parts[0], parts[2])

    def conjunction(self, parts: list[Term]) -> Term:
        return _over(parts[0], "AND", *parts)

    def disjunction(self, parts: list[Term]) -> Term:
        return _over(parts[0], "OR", *parts)

    def sequence(self, parts: tuple[Token, *tuple[Term, ...]]) -> Term:
        steps = list(parts[1:])
        place = Term("SEQ", parts[0].value, parts[0].start_pos or 0)
        term = _over(place, "EVENTUALLY", steps.pop())
        for step in reversed(steps):
            term = _over(place, "EVENTUALLY", _over(place, "AND", step, _over(place, "NEXT", term)))
        return term


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", transformer=_Terms())


@cache
def _next_token() -> re.Pattern[str]:
    """Any space, and then a terminal of the grammar, as a group of its name. Priority and then length settle a tie."""
    terminals = sorted(_parser().terminals, key=lambda one: (-one.priority, -one.pattern.max_width))
    return re.compile(rf"\s*(?:{'|'.join(f'(?P<{one.name}>{one.pattern.to_regexp()})' for one in terminals)})")


def read_terms(text: str) -> Term:
    if not text:
        raise FormulaError("the formula is empty; write one such as F behavior(region)")
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"the formula is longer than {MAX_LENGTH:,} characters; split it into several tasks", text)
    try:
        term = _parse(text)
    except UnexpectedToken as error:
        raise _diagnose(text, error) from None
    if term is None or term.depth > MAX_DEPTH:
        raise FormulaError(f"the formula nests more than {MAX_DEPTH:,} operators deep; split it into several", text)
    return term


def _parse(text: str) -> Term | None:
    """None as soon as so much is open that it must be too deep: a level takes up to four places on the stack."""
    reading: Any = _parser().parse_interactive(text)  # lark leaves it untyped
    state, token = reading.parser_state, None
    for token in _tokens(text):
        state.feed_token(token)
        if len(state.state_stack) > 4 * MAX_DEPTH:
            return None
    return cast(Term, reading.feed_eof(token))


def _tokens(text: str) -> Iterator[Token]:
    """Lark's own lexer also counts lines and columns, which nothing here needs and which doubles its time."""
    match, position = _next_token().match, 0
    while found := match(text, position):
        kind, position = found.lastgroup or "", found.end()
        yield Token(kind, found[kind], found.start(kind))
    if rest := text[position:].lstrip():
        raise _unreadable(text, len(text) - len(rest))


def _diagnose(text: str, error: UnexpectedToken) -> FormulaError:
    token, wants_operand = error.token, "ATOM" in error.expected
    position = token.start_pos or 0
    if token.type == "$END":
        if wants_operand or "_OPEN" in error.expected:
            return FormulaError(
                f"the formula ends too soon: something must follow {quote(_last(text))}", text, len(text)
            )
        return FormulaError('this "(" is never closed', text, _unclosed(text))
    if wants_operand:
        message = f"expected an atom such as behavior(region) before {quote(token)}"
    elif "_OPEN" in error.expected:
        message = "seq takes its steps in brackets: seq(a, b)"
    elif token.type == "_CLOSE":
        message = 'this ")" closes nothing'
    elif token.type == "_COMMA":
        message = f'unexpected ","; {_STRAY_SIGNS[","]}'
    else:
        message = f"expected &, |, U or -> before {quote(token)}"
    return FormulaError(message, text, position, len(token))


def _last(text: str) -> str:
    return text[-20:].split()[-1]


def _unclosed(text: str) -> int:
    opened = []
    for match in _BRACKET.finditer(text):
        if match[0] == "(":
            opened.append(match.start())
        elif match[0] == ")":
            opened.pop()
    return opened[-1]


def _unreadable(text: str, position: int) -> FormulaError:
    """No token starts here: it is a stray sign, a word on its own, or an atom with a fault inside."""
    name = NAME.match(text, position)
    if not name:
        return _stray(text, position, _STRAY_SIGNS.get(text[position], "the operators are ! F X G U & | ->"))
    word, atom = name[0], _ATOM_SO_FAR.match(text, position)
    if advice := operator_advice(word):
        return FormulaError(f"unknown operator {quote(word)}; {advice}", text, position, len(word))
    if not atom:
        message = f"{quote(word)} is neither an operator nor an atom; an atom is written behavior(region)"
        return FormulaError(message, text, position, len(word))
    if atom.end() == len(text):
        return FormulaError('this "(" is never closed', text, text.index("(", name.end()))
    if not atom["last"]:
        return _stray(text, atom.end(), _STRAY_SIGNS["'"] if text[atom.end()] in "'‘’`" else "expected a name here")
    return _stray(text, atom.end(), 'expected "," or ")"; a name with spaces or signs in it goes in double quotes')


def _stray(text: str, position: int, advice: str) -> FormulaError:
    if text[position] == '"' and text.find('"', position + 1) < 0:
        return FormulaError("this quotation mark is never closed", text, position)
    found = name[0] if (name := NAME.match(text, position)) else text[position]
    return FormulaError(f"unexpected {quote(found)}; {advice}", text, position, len(found))


def operator_advice(word: str) -> str | None:
    """What to write, if a word looks like an attempt at an operator."""
    if spelling := next((known for known in RESERVED - {"at"} if known.lower() == word.lower()), None):
        return f"write {spelling}"
    if re.fullmatch("[FGX]+", word):
        return f"put spaces between operators: {' '.join(word[:8])}"
    if word in ("W", "R", "M"):
        return "it may wait for ever, which no task can; write !p U a for a ban that a lifts, or G !p"
    return None
