"""The `sumo-lwre` command: its verbs, and how errors become messages and exit codes."""

from __future__ import annotations

import copy
import functools
import io
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperOption

from sumo_lwre.cli import build, calibrate, inspect, optimize, run, tradeoff, validate
from sumo_lwre.cli.console import say, warn
from sumo_lwre.model.errors import LwreError
from sumo_lwre.runtime.interrupts import INTERRUPTED, termination_as_interrupt

app = typer.Typer(
    name="sumo-lwre",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # rich would turn H:M:S into an emoji, and wrap file names in errors
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
    epilog="Exit codes: 0 done, 1 SUMO or the solver failed, 2 bad input, 3 no plan meets the caps, 130 interrupted.",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"sumo-lwre {version('sumo-lwre')} (eclipse-sumo {version('eclipse-sumo')})")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Signal timing for SUMO: least delay under emission caps."""


class _Verb(TyperCommand):
    """A command that refuses two values for an option that takes one. Typer alone would keep the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        collector = copy.copy(self)
        collector.params = [copy.copy(parameter) for parameter in self.params]
        options = [parameter for parameter in collector.params if isinstance(parameter, TyperOption)]
        single = [option for option in options if not (option.multiple or option.is_flag)]
        for option in single:
            option.multiple = True
        given, _, _ = collector.make_parser(ctx).parse_args(list(args))
        for option in single:
            values = list(dict.fromkeys(given.get(option.name or "", ())))
            if len(values) > 1:
                takes_list = (option.metavar or "").endswith(",...")
                fix = "list them in one value, with commas" if takes_list else "keep one"
                ctx.fail(f"{option.opts[-1]} takes one value, but was given {' and '.join(map(repr, values))}; {fix}.")
        return super().parse_args(ctx, args)


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**options: object) -> None:
        try:
            with termination_as_interrupt():
                command(**options)
        except LwreError as error:
            raise _report(f"Error: {error}", error, error.exit_code) from None
        except KeyboardInterrupt as error:
            raise _report("Interrupted.", error, INTERRUPTED) from None
        except MemoryError as error:
            raise _report("Error: out of memory. Try a shorter window, or fewer --workers.", error, 1) from None
        except BrokenPipeError:
            raise  # the reader has gone, as with `| head`; typer ends quietly
        except OSError as error:
            raise _report(f"Error: {error}", error, 1) from None

    return guarded


def _report(message: str, error: BaseException, code: int) -> typer.Exit:
    warn(message, style="red")
    for note in getattr(error, "__notes__", ()):
        warn(note)
    return typer.Exit(code)


for _verb in (build, optimize, run, validate, calibrate, inspect, tradeoff):
    app.command(_verb.__name__.rpartition(".")[2], cls=_Verb)(_guarded(_verb.command))


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # an id that the terminal cannot encode is no failure
    try:
        app(prog_name="sumo-lwre")
    finally:
        # An interrupt inside exec(), as in an import that makes a dataclass, counts for CPython as unhandled, and
        # it then dies by SIGINT whatever the exit code. The next exec() clears that mark.
        exec("")
