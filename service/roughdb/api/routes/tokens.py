"""The routes that manage tokens, for the admin role."""

from functools import partial
from typing import Any

from roughdb.api.framework.bodies import read_json
from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.pagination import PageQuery, list_reply, page_answers
from roughdb.api.framework.replies import JSON, Reply, json_reply
from roughdb.schema.requests import read_request
from roughdb.store import tokens
from roughdb.store.token_models import NewToken, Token, TokenRequest


def _create(call: Call[Any]) -> Reply:
    assert call.author  # the operation has a role
    request = read_request(TokenRequest, read_json(call.body))
    made = tokens.create_token(call.store.database, request, call.author.name)
    return json_reply(made.model_dump(), 201, {"cache-control": "no-store"})


def _list(call: Call[PageQuery]) -> Reply:
    found, revision = tokens.list_tokens(call.store.database), call.store.catalogue().revision
    return list_reply(call, Token, found[call.query.window], len(found), revision)


def _revoke(call: Call[Any]) -> Reply:
    return json_reply(tokens.revoke_token(call.store.database, call.path["name"]).model_dump())


_operation = partial(Operation, tag="Tokens", role="admin")

OPERATIONS = [
    _operation(
        method="POST",
        path="/v1/admin/tokens",
        name="create_token",
        summary="Make a token",
        description="The answer is the only time that the token is shown.",
        handle=_create,
        accepts={JSON: TokenRequest},
        answers={JSON: NewToken},
        status=201,
    ),
    _operation(
        method="GET",
        path="/v1/admin/tokens",
        name="list_tokens",
        summary="List the tokens, revoked ones too",
        handle=_list,
        query=PageQuery,
        answers=page_answers(Token),
    ),
    _operation(
        method="DELETE",
        path="/v1/admin/tokens/{name}",
        name="revoke_token",
        summary="Revoke a token",
        description="It stops working at once, on every instance.",
        handle=_revoke,
        answers={JSON: Token},
        path_parameters={"name": "The token's name."},
    ),
]
