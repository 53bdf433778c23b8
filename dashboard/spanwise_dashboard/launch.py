"""Starts the Streamlit server with our configuration: on loopback, unless it is told otherwise."""

import gc
import os
import socket
import threading
import time
import tomllib
import webbrowser
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

from spanwise.errors import SpanwiseError
from spanwise.language import tr
from spanwise_dashboard.access import is_loopback, read_access

STORE_VARIABLE, LANGUAGE_VARIABLE = "SPANWISE_STORE", "SPANWISE_LANGUAGE"
SIGN_IN_VARIABLE = "SPANWISE_SIGN_IN"
_HERE = Path(__file__).parent
_LOOPBACK = "127.0.0.1"
_FIRST_PORT = 8501
_FIRST_PAGE = (
    "spanwise.workflows.plan.overview",
    "spanwise.workflows.data.demo",
    "plotly.graph_objects",
)


def launch(
    store: Path,
    port: int | None,
    open_browser: bool,
    host: str | None = None,
    sign_in: Path | None = None,
    open_to_all: bool = False,
    language: str | None = None,
) -> None:
    host = _LOOPBACK if host is None else host
    sign_in = sign_in.resolve() if sign_in else None
    flags = access_flags(host, sign_in, open_to_all)
    port = _usable_port(host, port)
    os.environ |= {
        STORE_VARIABLE: str(store),
        LANGUAGE_VARIABLE: language or "",
        SIGN_IN_VARIABLE: str(sign_in or ""),
    }
    bracketed = f"[{host}]" if ":" in host else host
    address = read_access(sign_in).address if sign_in else f"http://{bracketed}:{port}"
    print(tr("Dashboard: {address}\nStore: {store}", address=address, store=store))
    if open_to_all:
        print(tr("There is no sign-in: anyone who can reach it can see and change the store."))
    print(tr("Press Ctrl+C to stop."), flush=True)
    if open_browser and is_loopback(host):
        threading.Thread(target=_open_when_ready, args=[host, port, address], daemon=True).start()
    _run(
        "guarded.py" if sign_in else "app.py", [*_configuration(), *flags, f"--server.port={port}"]
    )


def access_flags(host: str, sign_in: Path | None, open_to_all: bool) -> list[str]:
    """Streamlit's flags for who can connect. Refuses to open the store to a network by accident."""
    flags = [f"--server.address={host}"]
    if sign_in:
        names = [urlsplit(read_access(sign_in).address).hostname]
        if not (find_spec("authlib") and (find_spec("httpx") or find_spec("httpx2"))):
            raise SpanwiseError(tr('Sign-in needs more packages: pip install "streamlit[auth]"'))
        flags.append(f"--secrets.files={sign_in}")
    elif open_to_all:
        return flags
    elif is_loopback(host):
        names = ["localhost", host]
    else:
        raise SpanwiseError(
            tr(
                "Other machines can reach {host}. Add --sign-in FILE so that users sign in, or "
                "--open to let anyone see and change the store.",
                host=host,
            )
        )
    # Or any web page could point a name of its own at this machine, and read the store through it.
    return flags + [f"--server.allowedHosts={name}" for name in names]


def prepare() -> None:
    """Loads the first page's code now, and not while the first visitor waits."""
    for module in _FIRST_PAGE:
        import_module(module)
    gc.freeze()  # Streamlit collects after every run, and would look through the modules each time


def _run(script: str, flags: list[str]) -> None:
    from streamlit import net_util
    from streamlit.web import cli

    # Streamlit would ask a server on the internet for this machine's address, to check origins.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
    prepare()
    fixed = [
        "--logger.hideWelcomeMessage=true",
        "--server.enableCORS=true",
        "--server.enableXsrfProtection=true",
        "--server.enableAgentApi=false",
        "--server.trustedUserHeaders={}",
    ]
    cli.main(["run", str(_HERE / script), *flags, *fixed], standalone_mode=False)


def _configuration() -> list[str]:
    """As flags, which outrank any Streamlit configuration that happens to be on the machine."""
    packaged = _HERE / "config.toml"
    path = packaged if packaged.exists() else _HERE.parents[1] / ".streamlit" / "config.toml"
    sections = tomllib.loads(path.read_text(encoding="utf-8"))
    return [
        f"--{name}.{key}={value}" for name, keys in sections.items() for key, value in keys.items()
    ]


def _in_use(host: str, port: int) -> bool:
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
        if os.name != "nt":  # there it would allow a port that is in use
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((host, port))
        except (OSError, TypeError):  # the second is for text that cannot be a host's name
            return True
    return False


def _usable_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        raise SpanwiseError(tr("The port must be between 1 and 65535, not {port}.", port=wanted))
    if not host or _in_use(host, 0):
        raise SpanwiseError(tr('"{host}" is not an address of this machine.', host=host))
    ports = [wanted] if wanted else range(_FIRST_PORT, _FIRST_PORT + 100)
    for port in ports:
        if not _in_use(host, port):
            return port
    raise SpanwiseError(
        tr("Port {port} is in use or not allowed. Choose another with --port.", port=ports[0])
    )


def _open_when_ready(host: str, port: int, address: str) -> None:
    for _ in range(300):
        try:
            socket.create_connection((host, port), timeout=1).close()
        except OSError:
            time.sleep(0.2)
        else:
            webbrowser.open(address)
            return
