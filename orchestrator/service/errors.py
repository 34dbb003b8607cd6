"""The ways in which the daemon says no. Each message is fit to show to an operator."""

from __future__ import annotations


class CannotServe(Exception):
    """The daemon cannot run with these settings, this scenario or this database."""


class Refusal(Exception):
    """A request is not carried out."""


class Invalid(Refusal):
    """It is malformed or impossible."""


class Unknown(Refusal):
    """It names a task that does not exist."""


class Conflict(Refusal):
    """Its name belongs to another task."""


class Overloaded(Refusal):
    """Too much is queued already."""


class NotReady(Refusal):
    """This daemon is not in charge, or cannot write to its database."""
