"""Makes the edits of a note that `xfold check --json` gave."""


def edited(text, note):
    lines = text.split("\n")
    for edit in reversed(note["edits"]):
        line = lines[edit["line"] - 1]
        assert edit["end_line"] == edit["line"]
        lines[edit["line"] - 1] = (
            line[:edit["column"] - 1] + edit["text"] + line[edit["end_column"] - 1:])
    return "\n".join(lines)
