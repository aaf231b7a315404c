"""Committee tables as complete LaTeX documents.

A document in Latin script and Greek symbols compiles with pdfLaTeX or LuaLaTeX. One with any other
character, Japanese above all, needs LuaLaTeX, as its first line says.
"""

import re
from collections.abc import Iterable, Sequence

from taishin.report.document import Field, Sheet
from taishin.report.formats.text import one_line
from taishin.report.formats.widths import column_widths

_SYMBOLS = (
    "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta κ kappa λ lambda μ mu ν nu "
    "ξ xi π pi ρ rho σ sigma τ tau φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Σ Sigma Φ Phi "
    "Ω Omega ≤ le ≥ ge ≈ approx ± pm × times √ surd ∞ infty → rightarrow · cdot ∫ int ∝ propto"
)
_SCRIPTS = "0123456789+-"
_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {sign: rf"\ensuremath{{\{name}}}" for sign, name in re.findall(r"(\S) (\w+)", _SYMBOLS)}
    | {a: rf"\ensuremath{{^{{{b}}}}}" for a, b in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", _SCRIPTS, strict=True)}
    | {a: rf"\ensuremath{{_{{{b}}}}}" for a, b in zip("₀₁₂₃₄₅₆₇₈₉₊₋", _SCRIPTS, strict=True)}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        # After a row's closing \\, these three would be read as its options.
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        # These would form ligatures with their neighbours.
        "-": "-{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "`": r"\textasciigrave{}",
        '"': r"\textquotedbl{}",
        "−": r"\ensuremath{-}",
        "–": "--{}",
        "—": "---{}",
        "’": "'",
        "‘": "`",
        "“": "``",
        "”": "''",
        "…": r"\dots{}",
        "°": r"\textdegree{}",
        "\u0304": "",
    }
)
# Characters of the body type that fit across a page, upright and on its side.
_UPRIGHT, _SIDEWAYS = 105, 160
_WIDEST_CELL, _PADDING = 45, 3


def escape(text: str) -> str:
    """Text that LaTeX prints as it is."""
    escaped = r"\ensuremath{\bar{R}}".join(
        part.translate(_ESCAPES) for part in one_line(text).split("R̄")
    ).replace(r"\_", r"\_\allowbreak{}")
    return re.sub(r"[0-9a-z]{16}(?=[0-9a-z])", r"\g<0>\\allowbreak{}", escaped)


def _cell(field: Field, text: str) -> str:
    if not text:
        return "--"
    if not field.digits:
        return escape(text)
    mantissa, _, exponent = text.replace("inf", r"\infty").partition("e")
    return rf"${mantissa}\times10^{{{int(exponent)}}}$" if exponent else f"${mantissa}$"


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _needs(sheet: Sheet) -> list[int]:
    """The width of each column in characters, with text wrapped further if the page is short."""
    widths = column_widths(sheet)
    easy = [min(whole, _WIDEST_CELL) + _PADDING for _, whole in widths]
    return easy if sum(easy) <= _SIDEWAYS else [least + _PADDING for least, _ in widths]


def _group_rows(sheet: Sheet, shares: Sequence[float]) -> list[str]:
    cells, rules, start = [], [], 0
    for label, span in sheet.groups():
        column = _column(sum(shares[start : start + span]), "centering")
        cells.append(rf"\multicolumn{{{span}}}{{{column}}}{{{escape(label)}}}")
        if label:
            rules.append(rf"\cmidrule(lr){{{start + 1}-{start + span}}}")
        start += span
    return [_row(cells), "".join(rules)] if cells else []


def _column(share: float, alignment: str) -> str:
    return rf">{{\{alignment}\arraybackslash}}p{{\dimexpr{share:.4f}\linewidth-2\tabcolsep\relax}}"


def table(sheet: Sheet, footnotes: Sequence[str]) -> str:
    """A `longtable` no wider than the text, followed by its notes."""
    needs = _needs(sheet)
    sideways = sum(needs) > _UPRIGHT
    room = max(sum(needs), 0.75 * (_SIDEWAYS if sideways else _UPRIGHT)) * 1.002
    shares = [need / room for need in needs]
    columns = "".join(
        _column(share, "raggedleft" if field.digits else "raggedright")
        for field, share in zip(sheet.fields, shares, strict=True)
    )
    size = (
        "footnotesize"
        if sum(needs) <= _SIDEWAYS
        else "scriptsize"
        if sum(needs) < 1.15 * _SIDEWAYS
        else "tiny"
    )
    head = [
        r"\toprule",
        *_group_rows(sheet, shares),
        _row(escape(field.heading) for field in sheet.fields),
        r"\midrule",
    ]
    lines = [
        rf"\begingroup\{size}\setlength{{\tabcolsep}}{{3pt}}",
        rf"\begin{{longtable}}{{{columns}}}",
        rf"\caption{{{escape(sheet.title)}}} \\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *(_row(map(_cell, sheet.fields, row)) for row in sheet.printed_cells),
        r"\end{longtable}",
        r"\raggedright",
        *(rf"{escape(line)}\par\smallskip" for line in footnotes),
        r"\endgroup",
    ]
    return "\n".join([r"\begin{landscape}", *lines, r"\end{landscape}"] if sideways else lines)


def latex_document(tables: Sequence[str], japanese: bool = False) -> str:
    """A document that compiles on its own, from the results of `table`."""
    body = "\n\n\\clearpage\n".join(tables)
    needs_lua = japanese or any(ord(character) > 0xFF for character in body)
    fonts = [r"\usepackage{luatexja}"] if needs_lua else [r"\usepackage[T1]{fontenc}"]
    lines = [
        f"% !TeX program = {'lualatex' if needs_lua else 'pdflatex'}",
        r"\documentclass[a4paper]{article}",
        r"\usepackage[margin=20mm]{geometry}",
        r"\usepackage{array,booktabs,longtable,pdflscape,lmodern}",
        *fonts,
        *([r"\renewcommand{\tablename}{表}"] if japanese else []),
        r"\setlength{\LTcapwidth}{\textwidth}",
        r"\begin{document}",
        body,
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"
