"""What the names of files and blocks tell."""

import re
import unicodedata

_MACHINE_MADE = re.compile(
    r"[*$_].*|a\$c[0-9a-f]+|sw_?\w*_\d+|[0-9a-f-]{16,}|\{.*\}|.{0,1}"
    r"|(block|blk|bloc|bloque|blocco|group|gruppe|symbol|layer|untitled|unnamed|noname|new ?block"
    r"|component|body|sketch|shape|path|view|drawing ?view|ブロック|グループ)[\W_\d]*",
    re.IGNORECASE,
)
_SYMBOL = re.compile(
    r"\*D\d+$|SW_(CENTERMARK|CENTERLINE|NOTE|TABLE|SFSYMBOL|DATUM|GTOL|WELD|BALLOON|BREAK)"
    r"|cent(er|re)[ _-]?mark|title[ _-]?block",
    re.IGNORECASE,
)

_APART = r"(?<![^\W_])(?<!\d[.,])"  # not in the middle of a word or a number
_ENDS = r"(?![^\W_])(?![.,]\d)"
_WORDED = (
    _APART + r"(?:qty|quantity|qte|qté|anzahl|menge)[ _.:=-]*(\d+)" + _ENDS,
    _APART + r"(\d+)[ _-]?(?:pcs|pc|pieces|off|stk|stück)" + _ENDS,
    r"(?<![\d.,])(\d+)[個枚]|数量[ _:=-]*(\d+)",
)
_TIMES = (_APART + r"[x×](\d+)" + _ENDS, _APART + r"(\d+)[x×]" + _ENDS)
_NOT_A_COUNT = re.compile(
    # A size such as "100 x50", "100x 50" or "M6 x20"; but "5x 01.04.03" is a count and a number.
    r"(?:(?<![^\s_(-])[mø]?\d+(?:[.,]\d+)? *[x×]|[x×](?=\d+ *[x×])) *"
    r"(?!0\d)\d+(?:[.,]\d+)?(?![.,]?\d)(?: *[x×] *\d+)*"
    r"|[x×]\d+[ _]?(?:mm|cm|inch)\b"
)
_MOST_FROM_NAME = 9999


def is_telling(block: str) -> bool:
    """Whether a person would know the part by this block name."""
    return not _MACHINE_MADE.fullmatch(block)


def is_symbol(block: str) -> bool:
    """Whether the block is a drafting symbol, such as a centre mark."""
    return bool(_SYMBOL.match(block))


def quantities_in(stem: str) -> set[int]:
    """Every count that a file name states. More than one, and the name is ambiguous."""
    name = unicodedata.normalize("NFKC", stem).casefold()
    return _counts(_WORDED, name) or _counts(_TIMES, _NOT_A_COUNT.sub(" ", name))


def _counts(patterns: tuple[str, ...], name: str) -> set[int]:
    matches = (match for pattern in patterns for match in re.finditer(pattern, name))
    counts = {int(match[match.lastindex or 0]) for match in matches}
    return {count for count in counts if 0 < count <= _MOST_FROM_NAME}
