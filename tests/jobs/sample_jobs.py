"""Jobs for the pool's tests. A job process imports them from here."""

import os
import signal
import tempfile
import time
from pathlib import Path

from roughdb.store import store as store_module
from tests.store.curating import Ann

NOTE = {"notes.csv": "id,text,source,locator\nours,Our note,handbook,Page 1\n"}


def describe(store):
    print("a library's chatter")
    return os.getpid(), store.catalogue().revision, store.catalogue().digest


def sleep_with_a_temporary_file(marker, _):
    Path(marker).write_text(tempfile.mkdtemp())
    time.sleep(600)


def fill_memory(_):
    return bytearray(2**31)


def fail(_):
    return 1 / 0


def die(_):
    os.kill(os.getpid(), signal.SIGKILL)


def import_a_note(store):
    return Ann(store).load(NOTE).revision


def die_before_an_import_commits(store):
    write = store_module.write_revision
    store_module.write_revision = lambda *arguments: (write(*arguments), die(None))
    import_a_note(store)
