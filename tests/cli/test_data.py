import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from tests.store.curating import edited_seed


def test_an_export_is_edited_tried_and_imported(cli, copy_of_bundled, tmp_path):
    db = "--db", copy_of_bundled()
    assert "Exported revision 1" in cli("export", tmp_path, *db).stdout
    equations = tmp_path / "equations.csv"
    equations.write_text(equations.read_text("utf-8").replace(",5,20,", ",5,20.1,"), "utf-8")
    sizes = tmp_path / "sizes.csv"
    sizes.write_text(sizes.read_text().replace("\ninch,24 in,2,", "\ninch,24 in,2.125,"))
    assert cli("import", tmp_path, "--dry-run", *db).stdout.splitlines() == [
        "~ equations/grace-cmp-150x50",
        "    diameter_max: 240 in -> 6126 mm",
        "~ size-series/inch",
        "    sizes: label 24 in, diameter 24 in -> label 24 in, diameter 25.5 in",
        "Dry run, nothing written: 2 updated.",
    ]
    assert json.loads(cli("import", tmp_path, "--json", *db).stdout)["revision"] == 2
    assert cli("import", equations, *db).stdout == "Nothing differs from revision 2.\n"


def test_a_refused_import_lists_each_bad_row_once(cli, tmp_path):
    rows = "".join(f"note-{number},nobody,P,Hi\n" for number in range(30))
    (tmp_path / "notes.csv").write_text(f"id,source,locator,text\n{rows}")
    result = cli("import", tmp_path, "--dry-run")
    assert result.exit_code == 2
    assert result.stderr.count('source "nobody" is not among the sources') == 30
    missing = cli("import", tmp_path / "missing.csv")
    assert (missing.exit_code, len(missing.stderr.splitlines())) == (2, 1)


def test_check_passes_the_bundled_data_and_finds_a_table_changed_with_sql(cli, copy_of_bundled):
    url = copy_of_bundled()
    assert cli("check", "--db", url).exit_code == 0
    with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection, connection:
        connection.execute("UPDATE sources SET priority = 0 WHERE id = 'chow-1959'")
    result = cli("check", "--db", url)
    assert (result.exit_code, result.stdout.partition(":")[0]) == (1, "sources/chow-1959")


def test_check_names_the_file_and_line_of_each_fault(cli, tmp_path):
    folder = edited_seed(
        tmp_path / "seed",
        ("equations.csv", "0.0306", "0.0360"),
        ("notes.csv", "handbook", ""),
    )
    result = cli("check", folder)
    assert result.exit_code == 1
    assert "equations.csv, line 2: The law gives 0.03315 at 36 in" in result.stdout
    assert "notes.csv, line 2: source is missing" in result.stdout


def test_a_command_says_in_one_line_that_it_made_the_database_that_was_named(tmp_path):
    def run(*arguments):
        command = [sys.executable, "-m", "roughdb", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    first, second = (run("check", "--db", "typo.db") for _ in range(2))
    [line] = first.stderr.splitlines()
    assert "no database at typo.db" in line
    assert (first.returncode, first.stdout, second.stderr) == (0, second.stdout, "")
    [line] = run("export", "out", "--revision", "9", "--db", "other.db").stderr.splitlines()
    assert "no database at other.db" in line
    assert "no revision 9" in line


def test_check_reports_the_factors_that_a_database_lacks(cli, copy_of_bundled):
    url, export = copy_of_bundled(), Path(__file__).parents[1] / "store/exported-0.1.0.zip"
    assert cli("import", export, "--db", url).exit_code == 0
    result = cli("check", "--db", url)
    assert result.exit_code == 1
    assert "needs the factor velocity in the group self-cleansing" in result.output


def test_an_import_says_what_it_removes_and_bundled_brings_it_back(cli, copy_of_bundled, tmp_path):
    db = "--db", copy_of_bundled()
    (tmp_path / "notes.csv").write_text("id,source,locator,text\nours,chow-1959,P,Hi\n")
    removing = cli("import", tmp_path, "--mode", "replace", *db).stdout
    assert "`roughdb import --bundled`" in " ".join(removing.split())
    restored = cli("import", "--bundled", *db).stdout
    assert restored.count("+ notes/") == removing.count("- notes/") > 0
    assert cli("import", *db).exit_code == cli("import", tmp_path, "--bundled", *db).exit_code == 2
