"""Terms in Python's notation, cut short with `...` where they are too large to read."""

from dataclasses import dataclass

from ._native import Term


@dataclass
class Style:
    """What `set_option` can change about printing."""

    max_args: int = 128
    max_depth: int = 20
    max_visited: int = 10000
    precision: int = 10
    rational_to_decimal: bool = False


style = Style()

# How tightly each notation binds.
_COMPARISON, _SUM, _PRODUCT, _NEGATION, _POWER, _ATOM = range(6)

_INFIX = {
    "=": (" == ", _COMPARISON),
    "distinct": (" != ", _COMPARISON),
    "<": (" < ", _COMPARISON),
    "<=": (" <= ", _COMPARISON),
    ">=": (" >= ", _COMPARISON),
    ">": (" > ", _COMPARISON),
    "+": (" + ", _SUM),
    "-": (" - ", _SUM),
    "*": ("*", _PRODUCT),
    "/": ("/", _PRODUCT),
    "^": ("**", _POWER),
}

FUNCTIONS = {
    "true": "True",
    "false": "False",
    "not": "Not",
    "and": "And",
    "or": "Or",
    "xor": "Xor",
    "=>": "Implies",
    "ite": "If",
    "distinct": "Distinct",
    "pble": "PbLe",
    "pbge": "PbGe",
    "pbeq": "PbEq",
}

_LEAVES = ("variable", "number", "true", "false")
PSEUDO_BOOLEAN = ("pble", "pbge", "pbeq")

# Text, or a term with the least binding that needs no parentheses in its place.
_Piece = str | tuple[Term, int]


def show(root: Term) -> str:
    """The text of a term. The work is bounded by the style, whatever the term's size."""
    out: list[str] = []
    budget = style.max_visited
    pending: list[tuple[_Piece, int]] = [((root, _COMPARISON), 0)]
    while pending:
        piece, depth = pending.pop()
        if isinstance(piece, str):
            out.append(piece)
        elif (budget <= 0 or depth > style.max_depth) and piece[0].head() not in _LEAVES:
            out.append("...")
        else:
            pieces, binding = _open(piece[0])
            budget -= sum(not isinstance(inner, str) for inner in pieces)
            if binding < piece[1]:
                pieces = ["(", *pieces, ")"]
            pending.extend((inner, depth + 1) for inner in reversed(pieces))
    return "".join(out)


def decimal(number: Term, digits: int) -> str:
    """At most so many digits after the point, and a `?` if more were cut off."""
    numerator, denominator = number.ratio()
    digits = max(digits, 0)
    scaled, rest = divmod(abs(numerator) * 10**digits, denominator)
    # Python itself refuses to print integers of over 4,300 digits.
    figures = Term.integer(scaled).name().zfill(digits + 1)
    whole, fraction = figures[: len(figures) - digits], figures[len(figures) - digits :]
    text = f"{whole}.{fraction}" if rest else f"{whole}.{fraction.rstrip('0')}"
    return ("-" if numerator < 0 else "") + text.rstrip(".") + ("?" if rest else "")


def _open(term: Term) -> tuple[list[_Piece], int]:
    """The pieces of a term's top, and how tightly it binds."""
    head, arguments = term.head(), term.arguments()
    if head == "number":
        text = decimal(term, style.precision) if style.rational_to_decimal else term.name()
        return [text], _PRODUCT if "/" in text else _NEGATION if "-" in text else _ATOM
    if not arguments:
        return [FUNCTIONS.get(head) or term.name()], _ATOM
    if head in PSEUDO_BOOLEAN:
        pairs: list[list[_Piece]] = [
            ["(", (formula, _COMPARISON), ", ", (weight, _COMPARISON), ")"]
            for weight, formula in zip(arguments[1::2], arguments[2::2], strict=True)
        ]
        bound = (arguments[0], _COMPARISON)
        return [f"{FUNCTIONS[head]}([", *_join(", ", pairs), "], ", bound, ")"], _ATOM
    if head == "-" and len(arguments) == 1:
        return ["-", (arguments[0], _POWER)], _NEGATION
    if head in FUNCTIONS and not (head == "distinct" and len(arguments) == 2):
        listed = _join(", ", [[(argument, _COMPARISON)] for argument in arguments])
        return [f"{FUNCTIONS[head]}(", *listed, ")"], _ATOM
    symbol, binding = _INFIX[head]
    if binding == _SUM:
        return _open_sum(term), _SUM
    first = _PRODUCT if binding == _PRODUCT else binding + 1
    rest = _PRODUCT if head == "*" else binding + 1
    operands: list[list[_Piece]] = [[(arguments[0], first)]]
    return _join(symbol, operands + [[(argument, rest)] for argument in arguments[1:]]), binding


def _open_sum(term: Term) -> list[_Piece]:
    """`a + b - c` nests to the left, but reads as one list, and so does not count as deep."""
    tail: list[_Piece] = []
    for _ in range(style.max_args + 1):
        head, arguments = term.head(), term.arguments()
        if head != "+" and (head != "-" or len(arguments) == 1):
            return [(term, _SUM), *reversed(tail)]
        symbol, binding = _INFIX[head][0], _SUM if head == "+" else _PRODUCT
        summands = _join(symbol, [[(argument, binding)] for argument in arguments])
        tail.extend(reversed(summands[1:]))
        term = arguments[0]
    return ["...", *reversed(tail)]


def _join(separator: str, items: list[list[_Piece]]) -> list[_Piece]:
    most = max(style.max_args, 2)
    kept: list[list[_Piece]] = items if len(items) <= most else [*items[:most], ["..."]]
    return [piece for item in kept for piece in (separator, *item)][1:]
