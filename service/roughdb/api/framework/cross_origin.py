"""Any site may read and calculate. None may curate: no route with a role gets these headers.

They are constants, so they need none of the parsing that Litestar's middleware does each request.
"""

from roughdb.api.framework.replies import Reply

ANY_ORIGIN = {"access-control-allow-origin": "*", "access-control-expose-headers": "*"}


def preflight_reply(method: str) -> Reply:
    allowed = {
        "allow": f"{method}, OPTIONS",
        "access-control-allow-methods": method,
        "access-control-allow-headers": "content-type, if-none-match",
        "access-control-max-age": "86400",
    }
    return Reply(status=204, headers=ANY_ORIGIN | allowed)
