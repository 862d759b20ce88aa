"""The illuminants and the observer that a title or a comment speaks of."""

import re
import unicodedata

_ANGLE = r"(?:2|10)(?!\.?\d)"
_ILLUMINANT = re.compile(
    rf"""
    (?: (?: (?<![A-Z\d])D | (?<![^\W_])d ) [ -]? (?P<daylight>50|55|60|65|75) (?!\.?\d)
      | \b FL? (?P<fluorescent>1[0-2]|[1-9]) (?!\.?\d|[^\W_])
      # A letter needs a cue, as in "illuminant A", "C/2" or "(C)", but not "3(A)" or "(C) 2019".
      | (?: (?i: \b(?:ill[a-z]*|under|source|light(?:\ source)?|white(?:\ ?point)?|CIE) [\s.,:=_]* )
          | \b (?=[AC]\ ?/\ ?{_ANGLE})
          | (?<!\d) (?<![Cc]hroma\ ) (?<![Cc]opyright\ ) [(\[] (?=[AC][)\],;]) (?![AC]\)\ ?\d{{4}})
        ) (?<![^\W_]) (?P<letter>[ABCE]) (?![\w*])
    )
    (?: [-/,;_ ]+ (?P<angle>{_ANGLE}) (?: (?<=/2) | (?<=/10) | (?=\ ?(?:°|o\b|(?i:deg))) ) )?
    """,
    re.VERBOSE,
)
_TEN_DEGREES = re.compile(
    r"""
      (?<![\d.]) 10 [ -]? (?: °(?!\ ?[CF]\b) | o\b | deg | grad\b | (?:standard\ )?observer\b )
    | \b obs(?:erver|\.)? (?:\ angle)? [\s,:=]* 10 (?!\.?\d)
    | \b CIE\W?1964 | \b 1964\W (?:standard\ |supplementary\ )*observer
    | \b (?: [Lab]\* | [yz] ) 10 (?![\d^])
    """,
    re.VERBOSE | re.IGNORECASE,
)


def illuminants_in(text: str) -> list[str]:
    """Each as --white takes it.

    >>> illuminants_in("Table 3(A). From Lab_D50 to illuminant C/2, lot A, (C) 2019")
    ['D50', 'C/2']
    """
    names = []
    for found in _ILLUMINANT.finditer(unicodedata.normalize("NFKC", text)):
        name = found["letter"] or f"F{found['fluorescent']}"
        if found["daylight"]:
            name = f"D{found['daylight']}"
        names.append(f"{name}/{found['angle']}" if found["angle"] else name)
    return names


def is_no_label(illuminant: str) -> bool:
    """A and F2 may be labels, whereas D50 can only be an illuminant."""
    return illuminant.startswith("D")


def has_ten_degrees(text: str) -> bool:
    """
    >>> has_ten_degrees("CIE 1964"), has_ten_degrees("10 observers, at 10 °C")
    (True, False)
    """
    in_a_name = any(name.endswith("/10") for name in illuminants_in(text))
    return in_a_name or bool(_TEN_DEGREES.search(unicodedata.normalize("NFKC", text)))
