"""`posetfleet rules`: list, add and remove the rules of a running daemon."""

from __future__ import annotations

from typing import Annotated

import typer

from .client import DEFAULT_URL, CaOption, Client, TokenOption, UrlOption, is_listing
from .table import print_table, printable

NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="The rule's name.")]


def rules(
    context: typer.Context, url: UrlOption = DEFAULT_URL, token: TokenOption = None, ca_file: CaOption = None
) -> None:
    """List a running daemon's rules, or add or remove one."""
    if not is_listing(context):
        return
    if found := Client(url, token, ca_file).ask("GET", "rules")[1]["rules"]:
        print_table(("rule", "source", "formula"), ((rule["name"], rule["source"], rule["formula"]) for rule in found))
    else:
        typer.echo("No rules.")


def add(
    name: NameArgument,
    formula: Annotated[str, typer.Argument(metavar="FORMULA", help="A prohibition under G, such as 'G !at(_, ward)'.")],
    url: UrlOption = DEFAULT_URL,
    token: TokenOption = None,
    ca_file: CaOption = None,
) -> None:
    """Add a rule. It binds every task from now on, across restarts."""
    Client(url, token, ca_file).tell({"event": "rule_added", "rule": name, "formula": formula})
    typer.echo(printable(f"Added rule {name}."))


def remove(
    name: NameArgument, url: UrlOption = DEFAULT_URL, token: TokenOption = None, ca_file: CaOption = None
) -> None:
    """Remove a rule, even one of the scenario's own."""
    Client(url, token, ca_file).tell({"event": "rule_removed", "rule": name})
    typer.echo(printable(f"Removed rule {name}."))
