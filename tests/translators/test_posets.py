"""The R-posets of hand-worked formulas. Both translators must give them."""

import pytest
from orchestrator_plugins.translators import assembly

from orchestrator.logic.poset import RELEASE, Untranslatable
from tests.translators.names import atom, formula


def relations(poset):
    """A plain R-poset as a set of short texts, with each subtask named by its runs."""
    name = {number: "+".join(map(str, acts)) or "moment" for number, acts in poset.subtasks.items()}
    name |= {RELEASE: "release", None: "end"}
    return {
        *(f"{name[o.before]} {'<' if o.strict else '<='} {name[o.after]}" for o in poset.orders),
        *(f"no {' with '.join(map(str, b.clause))}: {name[b.opens]} to {name[b.closes]}" for b in poset.bans),
        *(f"{h.atom}: {name[h.opens]} to {name[h.closes]}" for h in poset.holds),
        *(f"nothing between {name[s.opens]} and {name[s.closes]}" for s in poset.successions),
    }


def branches(poset):
    return sorted(sorted(relations(poset.resolve(picks))) for picks in poset.resolutions())


WORKED = {
    "true": [],
    "F scan(a) & F mop(a)": ["release <= scan(a)", "release <= mop(a)"],
    "F(scan(a) & F mop(a))": ["release <= scan(a)", "scan(a) <= mop(a)"],
    "F F F scan(a)": ["release <= scan(a)"],
    "seq(scan(a), scan(a))": ["release <= scan(a)", "scan(a) < scan(a)"],
    "F(scan(a) & X mop(c))": ["release <= scan(a)", "scan(a) < mop(c)", "nothing between scan(a) and mop(c)"],
    "F(scan(a) & !mop(a))": ["release <= scan(a)", "no mop(a): scan(a) to scan(a)"],
    "!at(scout, b) U mop(b)": ["release <= mop(b)", "no at(scout, b): release to mop(b)"],
    "F(scan(a) & !lift(a) U mop(a))": ["release <= scan(a)", "scan(a) <= mop(a)", "no lift(a): scan(a) to mop(a)"],
    "F(scan(a) & G !mop(a))": ["release <= scan(a)", "no mop(a): scan(a) to end"],
    "G !(scan(a) & scan(b) & at(m1, c))": ["no scan(a) with scan(b) with at(m1, c): release to end"],
    "G(!scan(a) | !scan(b) & !scan(c))": [
        "no scan(a) with scan(b): release to end",
        "no scan(a) with scan(c): release to end",
    ],
    "F at(scout, f)": ["release <= moment", "at(scout, f): moment to moment"],
    "at(s1, a) U mop(c)": ["release <= mop(c)", "at(s1, a): release to mop(c)"],
    "!at(s1, f) U at(s1, f)": ["release <= moment", "at(s1, f): moment to moment"],
    "F(scan(a) & mop(a))": ["release <= scan(a)+mop(a)"],
    "!scan(a) U (scan(a) & mop(a))": ["release <= mop(a)+scan(a)", "no scan(a): release to mop(a)+scan(a)"],
    "F(move(box1, _, c) & move(box1, a, c))": ["release <= move(box1, a, c)"],
}


@pytest.mark.parametrize(("text", "expected"), WORKED.items())
def test_a_formula_without_choices_gives_its_relations(translator, text, expected):
    assert branches(translator.translate(formula(text))) == [sorted(expected)]


@pytest.mark.parametrize("text", ["F scan(a) | F mop(a)", "F(scan(a) | mop(a))"])
def test_each_side_of_an_or_is_a_branch(translator, text):
    assert branches(translator.translate(formula(text))) == [["release <= mop(a)"], ["release <= scan(a)"]]


def test_what_branches_share_stands_before_their_choice(translator):
    poset = translator.translate(formula("F(lift(a) & (F scan(a) | F mop(a)))"))
    assert list(poset.subtasks.values()) == [(atom("lift(a)"),)]
    assert [len(choice.branches) for choice in poset.choices] == [2]


def test_independent_choices_stay_apart(translator):
    choices = " & ".join(f"(F scan(r{n}) | F mop(r{n}))" for n in range(100))
    poset = translator.translate(formula(f"F(lift(a) & {choices})"))
    assert [len(choice.branches) for choice in poset.choices] == [2] * 100


def test_200_alternatives_are_one_choice(translator):
    poset = translator.translate(formula(" | ".join(f"F scan(r{n})" for n in range(200))))
    assert len(poset.choices) == 1
    assert branches(poset) == sorted([f"release <= scan(r{n})"] for n in range(200))


def test_200_parallel_branches_are_ordered_only_after_their_root(translator):
    parallel = " & ".join(f"F(scan(r{n}) & F mop(r{n}))" for n in range(200))
    assert relations(translator.translate(formula(f"F(lift(a) & {parallel})"))) == {
        "release <= lift(a)",
        *(f"lift(a) <= scan(r{n})" for n in range(200)),
        *(f"scan(r{n}) <= mop(r{n})" for n in range(200)),
    }


def test_a_200_step_sequence_is_a_chain(translator):
    poset = translator.translate(formula(f"seq({', '.join(f'scan(r{n})' for n in range(200))})"))
    assert relations(poset) == {"release <= scan(r0)", *(f"scan(r{n}) < scan(r{n + 1})" for n in range(199))}


def test_what_follows_a_choice_comes_after_whichever_branch_is_taken(translator):
    poset = translator.translate(formula("seq(scan(a) | mop(a), lift(b), lift(c))"))
    rest = ["lift(b) < lift(c)", "moment <= lift(b)"]
    assert branches(poset) == [sorted([f"release <= {run}", f"{run} < moment", *rest]) for run in ("mop(a)", "scan(a)")]


def test_a_sequence_of_choices_grows_with_its_length_and_not_with_its_cases(translator):
    poset = translator.translate(formula(f"seq({', '.join(f'scan(r{n}) | mop(r{n})' for n in range(40))})"))
    assert sum(len(part.subtasks) for part in poset.parts()) <= 3 * 40


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("F false", "false whatever the robots do"),
        ("scan(a) & F mop(a)", r"write F scan\(a\)"),
        ("scan(a) U mop(a)", "no safe way is known"),
        (f"F({' & '.join(f'(scan(r{n}) | mop(r{n}))' for n in range(13))})", "more than 4096 cases"),
        (f"G({' | '.join(f'!scan(r{n}) & !mop(r{n})' for n in range(13))})", "more than 4096 cases"),
        ("(" * 30 + "!mop(a)" + " U scan(a))" * 30, "nested too deeply"),
    ],
    ids=lambda text: text[:30],
)
def test_what_cannot_be_translated_is_refused_with_the_reason(translator, text, reason):
    with pytest.raises(Untranslatable, match=reason):
        translator.translate(formula(text))


def test_a_poset_that_would_double_with_every_step_is_refused(translator, monkeypatch):
    monkeypatch.setattr(assembly, "MAX_SUBTASKS", 1000)
    steps = "".join(f"!lift(a) U ((scan(r{n}) | mop(r{n})) & " for n in range(30))
    with pytest.raises(Untranslatable, match="more than 1000 subtasks"):
        translator.translate(formula(f"{steps}F lift(a){')' * 30}"))
