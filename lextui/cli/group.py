"""Tells `lextui FILE` from `lextui COMMAND`, and writes the help for both."""

import difflib
import os
from typing import Any

import click
from click.shell_completion import CompletionItem

from lextui.cli.completion import with_files


class FileOrCommand(click.Group):
    """A group whose first argument, unless it names a command, goes to `file_command`."""

    def __init__(self, *args: Any, file_command: click.Command, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.file_command = file_command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.commands, *_run_commands()]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return self.commands.get(cmd_name) or _run_commands().get(cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = {name for option in self.get_params(ctx) for name in option.opts}
        if args and args[0] not in own:
            # Nothing is left for the group to parse, not even a `--` meant for the file command.
            args = ["--", *args]
        return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        if command := self.get_command(ctx, word):
            return word, command, args[1:]
        if word.isalpha() and not (os.path.exists(word) or ctx.resilient_parsing):
            close = difflib.get_close_matches(word, self.list_commands(ctx), n=1)
            hint = f" Did you mean '{close[0]}'?" if close else ""
            ctx.fail(f"{word}: no such file or command.{hint}")
        return "", self.file_command, args

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        own = super().shell_complete(ctx, incomplete)
        if incomplete.startswith("-"):
            offered = [*own, *self.file_command.shell_complete(ctx, incomplete)]
            return list({item.value: item for item in offered}.values())
        return with_files(own, incomplete)

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_usage(ctx.command_path, "FILE [OPTIONS]")
        formatter.write_usage(ctx.command_path, "COMMAND [ARGS]...", prefix=" " * len("Usage: "))

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.format_commands(ctx, formatter)
        parameters = [*self.file_command.params, *self.get_params(ctx)]
        with formatter.section("Options"):
            formatter.write_dl(
                [
                    record
                    for option in parameters
                    if isinstance(option, click.Option) and (record := option.get_help_record(ctx))
                ]
            )
        self.file_command.format_epilog(ctx, formatter)


def _run_commands() -> dict[str, click.Command]:
    from lextui.cli.runs import COMMANDS

    return {str(command.name): command for command in COMMANDS}
