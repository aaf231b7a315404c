"""One table of all that is assumed or unconfirmed, and of what a committee has confirmed."""

import pandas as pd

from taishin.core.notes import Note, Text
from taishin.kinds import KINDS as KINDS_OF_STRUCTURE
from taishin.report.constants import as_yaml
from taishin.report.document import Chapter, Field, Paragraph, Sheet, Verbatim
from taishin.report.notes import ASSUMPTIONS, KINDS, identity, merged, scope
from taishin.report.results import Results
from taishin.study.report import NOTE_KEY

_EXAMPLE = """report:
  confirmed:
    {key}:
      value: {value}
      by: {by}"""


# What a note is about: by the first word of its code, or else by its first table's folder.
_SUBJECTS = {
    **dict.fromkeys(("catalog", "seismicity"), Text("Sources", "震源")),
    **dict.fromkeys(("hazard", "tatsumi"), Text("Hazard", "ハザード")),
    "records": Text("Records", "強震記録"),
    "bridge": Text("Bridges", "橋梁"),
    **{kind.name: kind.label for kind in KINDS_OF_STRUCTURE},
}


def _of_note(results: Results, note: Note) -> dict[str, object]:
    language, where = results.language, scope(note, results.language)
    paths = (p for p in results.paths if any(n.code == note.code for n in results.notes_at([p])))
    path = next(paths, "")
    subject = _SUBJECTS.get(note.code.split("_")[0]) or _SUBJECTS.get(path.split("/")[0])
    about = "; ".join(filter(None, (subject[language].capitalize() if subject else "", where)))
    text = f"{about}: " * bool(about) + note.text[language]
    row: dict[str, object] = {"note": identity(note), "kind": note.kind, "text": text}
    key = NOTE_KEY + note.code
    return row | _standing(results, key) if key in results.constants.doubts else row


def _standing(results: Results, key: str) -> dict[str, object]:
    """A key with its value, and who has confirmed it."""
    constants = results.constants
    row: dict[str, object] = {"key": key, "value": as_yaml(constants.value(key))}
    if by := constants.confirmed_by(key):
        return row | {"kind": "confirmed", "by": by}
    if key in constants.confirmed:
        was = constants.confirmed[key]
        by = results.say("{}, for the value {}", "{}（確認時の値 {}）")
        return row | {"kind": "lapsed", "by": by.format(was.by, as_yaml(was.value))}
    return row


def assumptions(results: Results) -> Chapter:
    """The constants that can be confirmed, then the notes by how firm they are."""
    say, constants = results.say, results.constants
    notes = [note for note in merged(results.notes_at(results.paths)) if note.kind in ASSUMPTIONS]
    notes.sort(key=lambda note: ASSUMPTIONS.index(note.kind))
    rows = [
        {"kind": constant.kind, "text": constant.text[results.language]}
        | _standing(results, constant.key)
        for constant in constants.listed
    ]
    settled = [note for note in constants.doubts.values() if constants.settles(note)]
    rows += [_of_note(results, note) for note in (*settled, *notes)]
    frame = pd.DataFrame(rows, columns=["note", "number", "kind", "text", "key", "value", "by"])
    states = {str(kind): text[results.language] for kind, text in KINDS.items()}
    states |= {"confirmed": say("Confirmed", "確認済"), "lapsed": say("Lapsed", "失効")}
    fields = (
        Field("number", say("Note", "注番号"), "d"),
        Field("state", say("Status", "状態")),
        Field("text", say("Assumption", "内容")),
        Field("key", say("Study key", "設定キー")),
        Field("value", say("Value", "値")),
        Field("by", say("Confirmed by", "確認者・典拠")),
    )
    title = say("Assumptions and constants", "仮定と定数")
    sheet = Sheet(
        "assumptions",
        title,
        fields,
        frame.assign(state=frame["kind"].map(states)),
        say(
            "Unconfirmed: not checked against its origin. Assumed: chosen, for want of a source.",
            "「未確認」は原典と照合していないもの、「仮定」は典拠がなく選んだものである。",
        ),
        notes=tuple(notes),
        committee=True,
    )
    key, by = "piers.code.hinge", say("NAME, and the clause checked", "確認者と照合した条項")
    how = say(
        "To mark a row as confirmed, copy its key and value from the table into the study "
        "file, with who or what confirmed it, and run again. No calculation is repeated. If the "
        "value changes later, the confirmation lapses with a warning.",
        "各項目を確認済とするには、表の設定キーと値を、確認者または典拠とともに解析条件ファイルに"
        "記入して再実行する。計算はやり直さない。後に値が変わると確認は失効し、警告を表示する。",
    )
    example = _EXAMPLE.format(key=key, value=as_yaml(constants.value(key)), by=by)
    return Chapter("assumptions", title, (Paragraph(how), Verbatim(example), sheet))
