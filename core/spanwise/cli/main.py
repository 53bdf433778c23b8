"""The entry point."""

import io
import os
import sys
from collections.abc import Sequence

from spanwise.cli.arguments import build_parser
from spanwise.errors import SpanwiseError
from spanwise.language import in_language


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack β or Japanese
    arguments = build_parser(words).parse_args(words)
    try:
        with in_language(arguments.lang or "en"):
            output = arguments.handler(arguments)
        print(output.json() if arguments.json else output.text, flush=True)
        return output.status
    except SpanwiseError as error:
        flag = getattr(error, "option", "").replace("_", "-")
        print(f"{error}{f' Use --{flag}.' if flag else ''}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # piped into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
