"""The dashboard with sign-in. Streamlit serves a download to anyone who has its address, and takes
uploads from any session, so here those routes check the sign-in too."""

import os
from pathlib import Path

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Not Streamlit's public interface. If they go, the server does not start, and so exposes nothing.
from streamlit.web.server.starlette.starlette_websocket import (
    USER_COOKIE_NAME,
    _get_signed_cookie_with_chunks,
    _parse_decoded_user_cookie,
)

from spanwise.errors import SpanwiseError
from spanwise.workflows.transactions import User
from spanwise_dashboard.access import read_access
from spanwise_dashboard.launch import SIGN_IN_VARIABLE

_PRIVATE = ("/media/", "/_stcore/upload_file", "/_stcore/metrics")
_BACKUP = ".duckdb"


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not any(part in scope["path"] for part in _PRIVATE):
            return await self._app(scope, receive, send)
        refusal, user, refused = Response("Sign in first.", 403), _user(scope), False
        if user is None:
            return await refusal(scope, receive, send)

        async def pass_on(message: Message) -> None:
            """Only the answer shows what a file is: its address can be given any ending."""
            nonlocal refused
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Cache-Control"] = "private, no-store"
                if (
                    refused := _BACKUP in headers.get("Content-Disposition", "")
                    and not user.may_edit
                ):
                    await refusal(scope, receive, send)
            if not refused:
                await send(message)

        return await self._app(scope, receive, pass_on)


def _user(scope: Scope) -> User | None:
    try:
        access = read_access(Path(os.environ[SIGN_IN_VARIABLE]))
    except SpanwiseError:
        return None
    cookie = _get_signed_cookie_with_chunks(HTTPConnection(scope).cookies, USER_COOKIE_NAME)
    return access.user(_parse_decoded_user_cookie(cookie, access.address)) if cookie else None


app = st.App("app.py", middleware=[Middleware(Guard)])
