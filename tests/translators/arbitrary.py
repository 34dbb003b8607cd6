"""Formulas drawn evenly from the whole grammar, over so few atoms that their parts get in each other's way."""

from orchestrator.logic.formula import FALSE, TRUE, Always, And, Literal, Next, Or, Until
from orchestrator.model.atoms import Act, At

ACTS = tuple(Act(behavior, None, "a", "a") for behavior in ("scan", "mop", "lift"))
ATOMS = (*ACTS, At("scout", "b"), At("m1", "c"))


def arbitrary_formula(rng, depth=3, with_next=True):
    def joined(kind, parts):
        return kind(tuple(kid for part in parts for kid in (part.parts if isinstance(part, kind) else (part,))))

    def prohibition(depth):
        if depth <= 0 or rng.random() < 0.6:
            return Literal(rng.choice(ATOMS), negated=True)
        return joined(rng.choice([And, Or]), [prohibition(depth - 1), prohibition(depth - 1)])

    def formula(depth):
        shapes = [
            (4, lambda: Literal(rng.choice(ACTS + ATOMS))),
            (1, lambda: prohibition(2)),
            (0.5, lambda: Always(prohibition(2))),
            (0.2, lambda: rng.choice([TRUE, FALSE])),
            (4, lambda: Until(TRUE, formula(depth - 1))),
            (2, lambda: Until(prohibition(2), formula(depth - 1))),
            (2, lambda: Until(formula(depth - 1), formula(depth - 1))),
            (6, lambda: joined(And, [formula(depth - 1) for _ in range(rng.choice([2, 2, 3]))])),
            (3, lambda: joined(Or, [formula(depth - 1), formula(depth - 1)])),
            (2 * with_next, lambda: Next(formula(depth - 1))),
        ][: None if depth > 0 else 4]
        return rng.choices([make for _, make in shapes], [weight for weight, _ in shapes])[0]()

    return Until(TRUE, formula(depth)) if rng.random() < 0.5 else formula(depth + 1)
