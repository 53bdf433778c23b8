"""`spanwise serve`."""

from argparse import Namespace
from importlib import import_module
from pathlib import Path

from spanwise.cli.arguments import Commands
from spanwise.cli.output import Output
from spanwise.workflows.data.importing import import_history
from spanwise.workflows.snapshot import store_path


def add(commands: Commands) -> None:
    sub = commands.add("serve", serve)
    sub.set_defaults(lang=None)  # each browser's own
    sub.add_argument("--port", type=int, help="default: 8501, or the next that is free")
    sub.add_argument("--no-browser", action="store_true", help="only print the address")
    sub.add_argument("--host", metavar="ADDRESS", help="listen here; needs --sign-in or --open")
    access = sub.add_mutually_exclusive_group()
    access.add_argument(
        "--sign-in", type=Path, metavar="FILE", help="the OIDC provider, editors and viewers"
    )
    access.add_argument(
        "--open", action="store_true", help="let anyone who can reach it see and change the store"
    )


def serve(arguments: Namespace) -> Output:
    store = store_path(arguments.store).resolve()
    import_history(store)  # so that a file that is no store is refused here, not on every page
    # By name, because this is the only place where the library reaches for the dashboard.
    import_module("spanwise_dashboard.launch").launch(
        store,
        arguments.port,
        not arguments.no_browser,
        arguments.host,
        arguments.sign_in,
        arguments.open,
        arguments.lang,
    )
    return Output("Stopped.", {})
