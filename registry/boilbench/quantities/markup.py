"""A header without the markup of Origin, LaTeX or HTML, and without a comment's sign."""

import re

FROM_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_ORIGIN_GREEK = str.maketrans("Dadmrs", "Δαδμρσ")
_SYMBOLS = {"Delta": "Δ", "delta": "δ", "mu": "μ", "times": "×", "cdot": "·", "pm": "±"}
_SYMBOLS |= {"prime": "'", "circ": "°", "degree": "°", "infty": "∞"}
_REWRITES = [
    (r"\\\+\((o|0)\)|\^\{?°\}?", "°"),
    (r"\\\+\(([^()]*)\)", r"^\1"),
    (r"\\-\(([^()]*)\)", r"_\1"),
    (r"\\(?:[biu]|f:[^()]*|[pc]\d+)\(([^()]*)\)", r"\1"),
    (r"<sup>", "^"),
    (r"<sub>", "_"),
    (r"</?(?:sup|sub|i|b)>|\\(?:math|text)?(?:rm|it|bf)\b|\\text\b|[${}]", ""),
    (r"\\[,;! ]|~", " "),
    (r"\\(?=[%_]|alpha|rho|sigma|dot)", ""),
    ("（", "("),
    ("）", ")"),
    (r"[−‑]|–(?=\d)", "-"),
    (r"\^(?=')", ""),
    (r"\^\(([-+]?\d+)\)", r"^\1"),
    (r"′′|’’|”", "''"),
    (r"^(?:#+|%+(?=.)|//) *", ""),
    (r"^'([^']+)'$", r"\1"),
]


def plain(text: str) -> str:
    text = re.sub(r"\\g\((\w*)\)", lambda match: match[1].translate(_ORIGIN_GREEK), text)
    text = re.sub(rf"\\({'|'.join(_SYMBOLS)}) ?", lambda match: _SYMBOLS[match[1]], text)
    text = re.sub(
        "(?<=10)[⁰¹²³⁴-⁹⁻⁺]+", lambda run: "^" + run[0].translate(FROM_SUPERSCRIPTS), text
    )
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return " ".join(text.split())
