import pytest

from tests.store.curating import Ann, client_of

READS = ["/v1/revisions", "/v1/revisions?format=csv", "/v1/materials/pvc-pipe/history"]


@pytest.mark.parametrize("path", [*READS, "/v1/revisions/1"])
def test_an_unchanged_history_is_not_sent_again(api, path):
    again = api.get(path, headers={"If-None-Match": api.get(path).headers["etag"]})
    assert (again.status_code, again.content) == (304, b"")


def test_an_edit_changes_the_history_s_etags(small_store):
    with client_of(small_store) as http:
        held = {path: http.get(path).headers["etag"] for path in READS}
        Ann(small_store).change("materials", "pvc-pipe", name="Vinyl pipe")
        for path, etag in held.items():
            assert http.get(path, headers={"If-None-Match": etag}).status_code == 200
