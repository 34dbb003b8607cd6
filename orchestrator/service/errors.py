"""The errors with which the daemon refuses to start, or refuses a request. Each message is fit for an operator."""

from __future__ import annotations


class CannotServe(Exception):
    """The daemon cannot run with these settings, this scenario or this database."""


class Refusal(Exception):
    """The base of the reasons for which a request is not carried out."""


class Invalid(Refusal):
    """The request is malformed or impossible."""


class Unknown(Refusal):
    """The request names a task or schedule that does not exist."""


class Conflict(Refusal):
    """The submitted name belongs to another task, or the task is in no state for the request."""


class Overloaded(Refusal):
    """Too much is queued already."""


class NotReady(Refusal):
    """This daemon is not in charge, or cannot write to its database."""
