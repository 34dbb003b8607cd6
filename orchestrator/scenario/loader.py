"""A whole scenario, from a file or from a document already in memory."""

from __future__ import annotations

from pathlib import Path

from orchestrator.model.scenario import Scenario

from .agenda import with_agenda
from .decoding import read_text
from .definitions import define
from .document import Lines, read_document
from .errors import InputError
from .forms import ScenarioForm


def load_scenario(path: str | Path) -> Scenario:
    """Raises `InputError`, with the file and line, for the first fault."""
    file, text = Path(path), ""
    try:
        text = read_text(file)
        document = read_document(text, is_json=file.suffix.lower() == ".json")
        if document is None:
            raise InputError("the file is empty; `posetfleet init` writes a scenario to start from", line=1)
        return read_scenario(document)
    except InputError as error:
        error.file, error.line = str(path), error.line or Lines(text).of(error.keys)
        raise


def read_scenario(document: object) -> Scenario:
    form = ScenarioForm.read(document)
    return with_agenda(define(form), form)
