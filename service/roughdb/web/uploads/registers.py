"""Reading an uploaded asset register, with the corrections to its mapping."""

from collections.abc import Sequence

from roughdb.files.tables.cells import Value
from roughdb.problems import Problem
from roughdb.register.mapping import Corrections, RegisterMapping, mapping_text
from roughdb.web.forms.mapping import PREFIX, corrections_in, mapping_form
from roughdb.web.plots.pipe_map import pipe_map
from roughdb.web.uploads.posted import Download, PostedForm, UploadOutcome
from roughdb.web.uploads.spreadsheets import Preview, preview


def run_uploaded_register(form: PostedForm) -> UploadOutcome:
    # These load numpy, which only the job's process needs.
    from roughdb.register.run import RegisterAnswer, run_register
    from roughdb.register.text import headline, summary_tables

    (path, content), saved = form.required_file("file"), form.file("mapping")
    options = {name: text for name, text in form.options.items() if not name.startswith(PREFIX)}
    corrections = corrections_in(form.fields, saved and saved.content)

    def read(corrections: Corrections | None, with_map: bool) -> RegisterAnswer:
        catalogue_at = form.store.catalogue
        return run_register(
            content, options, catalogue_at, mapping=corrections, name=path.name, with_map=with_map
        )

    try:
        answer = read(corrections, with_map="download" not in form.fields)
    except Problem as refusal:
        if not any(error.field == "mapping" for error in refusal.errors):
            raise
        # Show the rows again with what was typed in them, so that one slip loses no work.
        rows = mapping_form(read(None, with_map=False).mapping, corrections)
        return UploadOutcome(form.fields, shown={"mapping": rows}, problem=refusal)
    stem = path.name.partition(".")[0] or "register"
    toml = mapping_text(answer.mapping).encode()
    files = [
        Download(
            "the results", f"{stem}-results{answer.suffix}", answer.media_type, answer.content
        ),
        Download("the mapping", f"{stem}-mapping.toml", "application/toml", toml),
    ]
    shown = {
        "mapping": mapping_form(answer.mapping, corrections),
        "questions": len(answer.mapping.questions),
        "headline": headline(answer.summary),
        "tables": summary_tables(answer.summary, answer.system),
        "rows": answer.summary.rows,
        "preview": _first_pipes(answer.header, answer.preview, answer.mapping),
        "system": answer.system,
        "map": pipe_map(answer.lines or (), form.catalogue, answer.system),
    }
    return UploadOutcome(form.fields, files, shown)


def _first_pipes(
    header: Sequence[str], rows: Sequence[Sequence[Value]], mapping: RegisterMapping
) -> Preview:
    """Of a register's forty columns, only those that name the pipe; then the results."""
    naming = [mapping.value("columns", field) for field in ("id", "material", "diameter")]
    kept = [at for at, text in enumerate(header) if text in naming or text.startswith("out_")]
    return preview([header[at] for at in kept], [[row[at] for at in kept] for row in rows[:10]])
