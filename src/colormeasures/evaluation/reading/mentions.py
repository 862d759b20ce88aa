"""The illuminants and the observer that a title or a comment speaks of.

We know D50, D55, D60, D65, D75 and F1 to F12, and A, B, C or E with a cue, as in "illuminant a" or
"(C)". Others, such as LED-B3, are not noticed.
"""

import re
import unicodedata

_DEGREES = r"\ ?-?(?: °(?!\ ?[CF]\b) | o\b | (?i:deg(?:rees?)?)\b | Grad\b )"
# Without a slash, any other word would make it a count, as in "D65, 10 observers".
_ANGLE = rf"(?:2|10) (?!\.?\d) (?= (?<=/2) | (?<=/10) | {_DEGREES} | (?!\ ?[°^]|\ *[^\W\d]) )"
CUE = r"ill(?:um[a-z]*)?|light\ ?source|white(?:\ ?point)?"
_ILLUMINANT = re.compile(
    rf"""
    (?: (?: (?<![A-Z\d])D | (?<=XYZ|LAB)D | (?<![^\W_])d ) [\ _-]?
        (?P<daylight>50|55|60|65|75) (?!\.?\d)
      | (?<![^\W_]) (?: FL?0? | f(?=11) ) (?P<fluorescent>1[0-2]|[1-9]) (?!\.?\d|[^\W_])
      # A letter needs a cue: a word or an angle before or after it, or brackets.
      | (?: (?i: \b(?:{CUE}) (?:\ is|\ \d)? [\s.,:='"_-]* | \b(?:under|source|CIE)\ )
          | (?= [AC] (?: \ (?i:{CUE})\b | \ ?/\ ?(?:2|10)\b | [-,;\ ]+(?:2|10){_DEGREES} ) )
          | (?<!\d) (?<![Cc]hroma\ ) (?<![Cc]opyright\ ) [(\[] (?=[AC][)\],;]) (?!C\)\ ?\d{{4}})
        ) (?<![^\W_]) (?P<letter>[ABCE]) (?![\w*])
    )
    (?: [-/,;_(\ ]+ (?P<angle>{_ANGLE}) )?
    """,
    re.VERBOSE,
)
_AFTER_ILLUMINANT = re.compile(
    r"""
    ( \b ill(?:um(?:inant)?)? (?:\ is|\ \d)? [\s.,:='"_(\[-]+ )
    (?! (?: (?<=,\ ) | (?<=is\ ) ) a\ +[^\W\d] | e\.g )  # as in "an illuminant, a lamp"
    ( [abce] | fl?\d+ ) (?![^\W_])
    """,
    re.VERBOSE | re.IGNORECASE,
)
_TEN_DEGREES = re.compile(
    rf"""
      (?<![\d.]) 10 (?: {_DEGREES} | (?i:\ (?:standard\ )?observer\b) )
    | (?i: \b obs(?:erver)? (?:[\ _]angle|\W+deg)? ) \W* (?=10|1964) (?: {_ANGLE} | 1964 )
    | (?i: \b CIE\W?1964 | \b 1964\W (?:standard\ |supplementary\ )*observer )
    | (?i: \b (?: [Lab]\* | [yz] ) 10 (?![\d^]) )
    """,
    re.VERBOSE,
)


def _plain(text: str) -> str:
    """NFKC would take apart the ring and the raised 0 that some type for a degree."""
    return unicodedata.normalize("NFKC", re.sub("[˚⁰]", "°", text))


def illuminants_in(text: str) -> list[str]:
    """Each as --white takes it.

    >>> illuminants_in("Table 3(A). From Lab_D50 to illuminant C/2, lot A, (C) 2019")
    ['D50', 'C/2']
    """
    names = []
    for found in _ILLUMINANT.finditer(_plain(text)):
        name = found["letter"] or f"F{found['fluorescent']}"
        if found["daylight"]:
            name = f"D{found['daylight']}"
        names.append(f"{name}/{found['angle']}" if found["angle"] else name)
    return names


def capitalised(text: str) -> str:
    """With a capital for any name that follows the word illuminant.

    >>> capitalised("ill. c or illuminant f2, but an illuminant, a lamp")
    'ill. C or illuminant F2, but an illuminant, a lamp'
    """
    return _AFTER_ILLUMINANT.sub(lambda found: found[1] + found[2].upper(), _plain(text))


def is_no_label(illuminant: str) -> bool:
    """A and F2 may be labels, whereas D50 can only be an illuminant."""
    return illuminant.startswith("D")


def has_ten_degrees(text: str) -> bool:
    """
    >>> has_ten_degrees("CIE 1964"), has_ten_degrees("10 observers, at 10 °C")
    (True, False)
    """
    in_a_name = any(name.endswith("/10") for name in illuminants_in(text))
    return in_a_name or bool(_TEN_DEGREES.search(_plain(text)))
