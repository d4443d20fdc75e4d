"""Tokens to a tree: the one place where lark is used.

Each language has its own tokenizer, since what counts as a name depends on the model, and a small
LALR grammar over the kinds of token. lark is imported, and a grammar built, on first use.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from exactlm import limits
from exactlm.errors import InputError

if TYPE_CHECKING:
    from lark import Lark, Tree

Span = tuple[int, int]

CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Node(NamedTuple):
    """A token (its kind in capitals, no children) or a grammar rule with every token that it matched."""

    kind: str
    text: str
    start: int
    stop: int
    children: tuple["Node", ...] = ()

    @property
    def span(self) -> Span:
        return self.start, self.stop

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, from left to right."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting.extend(reversed(node.children))


@contextmanager
def located(source: str, span: Span) -> Iterator[None]:
    """Give a place to any error raised inside that has none yet."""
    try:
        yield
    except InputError as error:
        if error.span is None:
            error.source, error.span = source, span
        raise


def reworded(error: InputError, cause: str, hint: str = "") -> InputError:
    """The same kind of error at the same place, in other words."""
    return type(error)(cause, hint=hint or error.hint, source=error.source, span=error.span)


def shown(text: str, most: int = 40) -> str:
    """A piece of the user's text, quoted and cut short for a message."""
    printable = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text[:most])
    return f"'{printable}{'...' if len(text) > most else ''}'"


def parse(grammar: str, tokens: Sequence[Node], source: str, hint: str) -> Node:
    """The tree of the tokens, or an error under the first one that does not fit."""
    if not tokens:
        raise InputError("nothing is written here", hint=hint, source=source, span=(0, len(source)))
    if len(tokens) == 1 and tokens[0].kind in ("NAME", "NUMBER"):
        return tokens[0]
    _check_brackets(tokens, source, hint)
    from lark import Token, UnexpectedToken

    parser = _parser(grammar).parse_interactive("")
    end = Node("$END", "", tokens[-1].stop, tokens[-1].stop + 1)
    previous = None
    for node in (*tokens, end):
        token = Token(node.kind, "")
        token.value = node
        try:
            parsed = parser.feed_token(token)
        except UnexpectedToken:
            raise _misplaced(node, previous, source, hint) from None
        previous = node
    tree = _as_nodes(parsed)
    _check_depth(tree, source)
    return tree


def _as_nodes(tree: "Tree[Any]") -> Node:
    """lark's tree as nodes, where a rule that matched one thing is that thing."""
    made: dict[int, Node] = {}
    for subtree in reversed(list(tree.iter_subtrees_topdown())):
        parts = tuple(made.get(id(child)) or child.value for child in subtree.children)  # type: ignore[union-attr]
        whole = Node(str(subtree.data), "", parts[0].start, parts[-1].stop, parts)
        made[id(subtree)] = parts[0] if len(parts) == 1 else whole
    return made[id(tree)]


@cache
def _parser(grammar: str) -> "Lark":
    from lark import Lark
    from lark.lexer import Lexer

    class NoLexer(Lexer):
        """Tokens are fed to the parser one at a time, so it needs no lexer of its own."""

        def __init__(self, configuration: object) -> None:
            pass

        def lex(self, *arguments: Any) -> Iterator[Any]:
            return iter(())

    return Lark(grammar, parser="lalr", lexer=NoLexer)


def _misplaced(node: Node, previous: Node | None, source: str, hint: str) -> InputError:
    typed = shown(source[node.start : node.stop])
    if previous is None:
        cause = f"{typed} cannot come first"
    elif node.kind == "$END":
        cause = f"something is missing after {shown(source[previous.start : previous.stop])}"
    else:
        cause = f"{typed} cannot follow {shown(source[previous.start : previous.stop])}"
    return InputError(cause, hint=hint, source=source, span=node.span)


def _check_brackets(tokens: Sequence[Node], source: str, hint: str) -> None:
    opened: list[Node] = []
    for token in tokens:
        if token.kind == "STRAY":
            raise InputError(
                f"{shown(token.text)} has no meaning here", hint=hint, source=source, span=token.span
            )
        if token.kind == "OPEN":
            opened.append(token)
            if len(opened) > limits.NESTING.most:
                with located(source, token.span):
                    limits.NESTING.check(len(opened), "this bracket")
        elif token.kind == "CLOSE" and (not opened or CLOSERS[opened.pop().text] != token.text):
            raise InputError(
                f"'{token.text}' has no opening bracket to match it",
                hint="remove it, or add the bracket that it closes",
                source=source,
                span=token.span,
            )
    if opened:
        last = opened[-1]
        raise InputError(
            f"'{last.text}' is never closed",
            hint=f"add '{CLOSERS[last.text]}'",
            source=source,
            span=last.span,
        )


def _check_depth(tree: Node, source: str) -> None:
    """Signs, powers and roots nest without brackets, and the evaluators are recursive."""
    level, depth = [tree], 0
    while level:
        # One pair of brackets may add three levels: itself, a sum and a product.
        if depth // 3 > limits.NESTING.most:
            with located(source, level[0].span):
                limits.NESTING.check(depth // 3, "this expression")
        level = [child for node in level for child in node.children]
        depth += 1
