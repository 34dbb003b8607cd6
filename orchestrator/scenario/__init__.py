"""Files and request bodies into model objects. Bad input raises `InputError`, which names the place and the cause."""

from pathlib import Path

from .errors import InputError
from .loader import load_scenario, read_scenario
from .requests import parse_change, parse_event, parse_submission
from .schedules import parse_schedule

__all__ = [
    "HOSPITAL",
    "InputError",
    "load_scenario",
    "parse_change",
    "parse_event",
    "parse_schedule",
    "parse_submission",
    "read_scenario",
]

HOSPITAL = Path(__file__).with_name("hospital.yaml")
"""The bundled scenario that `demo` serves."""
