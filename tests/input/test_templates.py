from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orchestrator.logic.parser import FormulaError, parse
from orchestrator.logic.spelling import clean
from orchestrator.logic.templates import fill, parse_template, placeholders
from orchestrator.model.atoms import Act

from .formulas import VOCABULARY, normal


def test_a_placeholder_may_be_bare_braced_or_quoted():
    template = 'F $job($object, ${at}, "$goal")'
    assert placeholders(template) == ["job", "object", "at", "goal"]
    filled = fill(template, {"job": "move", "object": "box1", "at": "a", "goal": "Floor 2"})
    assert normal(filled) == 'F move(box1, a, "Floor 2")'


def test_a_dollar_inside_a_quoted_name_or_a_value_is_no_placeholder():
    assert fill('F scan("US$ desk", $to)', {"to": "$to"}) == 'F scan("US$ desk", "$to")'


PIECES = ["a", ")", "(", ",", " | ", "true", "_", "“", "”", "«", "$to", "\\1", "F scan(", " ", "\u0308", "-"]


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join).filter(str.strip))
def test_a_value_is_one_name_whatever_it_holds(value):
    name = clean(value)
    formula = parse(fill("F scan($to, $to)", {"to": value}), replace(VOCABULARY, regions={name}))
    assert formula.right.atom == Act("scan", None, name, name)


@pytest.mark.parametrize(
    ("values", "cause"),
    [({}, r"no value for \$to"), ({"to": 'a") | F scan("b'}, "must be one name"), ({"to": " "}, "must be one name")],
)
def test_a_missing_or_unquotable_value_is_refused(values, cause):
    with pytest.raises(FormulaError, match=cause):
        fill("F scan($to)", values)


@pytest.mark.parametrize("template", ["F scna($at)", "F move($object, $at, nowhere)", "G F scan($at)", "F $formula"])
def test_a_template_is_checked_before_it_has_values(template):
    with pytest.raises(FormulaError):
        parse_template(template, VOCABULARY)
