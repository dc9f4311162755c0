"""State models to test with, and their answers in exact fractions or long decimals. No code is shared with Pathcut."""

import random
from decimal import Decimal, localcontext
from fractions import Fraction

import pathcut


def rule(when, rate, *outcomes, event=""):
    """An outcome is its assignments, or a pair of a probability and those."""
    pairs = [each if isinstance(each, tuple) else (1, each) for each in outcomes]
    return {"event": event, "when": when, "rate": rate, "outcomes": [{"probability": p, "set": s} for p, s in pairs]}


def model_data(variables, rules, failed, name="Model"):
    return {"name": name, "kind": "state_model", "variables": variables, "rules": rules, "failed": failed}


def model(variables, rules, failed, time=1000, **more):
    diagrams = [model_data(variables, rules, failed)]
    return pathcut.build({"format": 1, "time": time, "components": {}, "diagrams": diagrams, **more})


def pumps_data(rate=1e-3, repair=0.1, name="Model"):
    rules = [
        rule("up > 0", f"up * {rate}", {"up": "up - 1"}, event="Failure"),
        rule("up < 2", repair, {"up": "up + 1"}, event="Repair"),
    ]
    return model_data({"up": 2}, rules, "up == 0", name)


def lattice(sides, rates, failed=None, time=1000):
    """Independent counters, each with its rates up and down; by default one that reaches its end is a failure."""
    names, rules = [f"x{index}" for index in range(len(sides))], []
    for name, side, (up, down) in zip(names, sides, rates, strict=True):
        rules += [rule(f"{name} < {side}", up, {name: f"{name} + 1"}), rule(f"{name} > 0", down, {name: f"{name} - 1"})]
    failed = failed or " or ".join(f"{name} == {side}" for name, side in zip(names, sides, strict=True))
    return model(dict.fromkeys(names, 0), rules, failed, time)


def random_chain(seed):
    """The rates from state to state, nine decades apart, and the failed states. It may well be reducible."""
    chance = random.Random(seed)
    size = chance.randint(2, 7)
    pairs = [(i, j) for i in range(size) for j in range(size) if i != j and chance.random() < 0.3 + 0.5 * (j == i + 1)]
    rates = {pair: f"{chance.randint(1, 9)}e{chance.randint(-5, 3)}" for pair in pairs}
    return size, rates, {size - 1, *(i for i in range(1, size) if chance.random() < 0.15)}


def chain_model(rates, failed, time):
    rules = [rule(f"s == {i}", rate, {"s": j}) for (i, j), rate in rates.items()]
    return model({"s": 0}, rules, " or ".join(f"s == {i}" for i in failed), time)


def generator(size, rates, final=(), kind=Fraction):
    table = [[kind(rates.get((i, j), 0) if i not in final else 0) for j in range(size)] for i in range(size)]
    return [[rate - (i == j) * sum(row) for j, rate in enumerate(row)] for i, row in enumerate(table)]


def resolvent(table, shift):
    """The first row of (shift − table)⁻¹, exactly."""
    size = len(table)
    rows = [[(i == j) * shift - table[j][i] for j in range(size)] + [Fraction(i == 0)] for i in range(size)]
    for i in range(size):
        rows[i] = [each / rows[i][i] for each in rows[i]]
        rows = [
            row if k == i else [a - row[i] * b for a, b in zip(row, rows[i], strict=True)] for k, row in enumerate(rows)
        ]
    return [row[-1] for row in rows]


def probabilities(size, rates, final, time):
    """The first row of the matrix exponential, by its series and squaring, in 120 digits."""
    with localcontext(prec=120):
        step = [[rate * Decimal(time) / 2**50 for rate in row] for row in generator(size, rates, final, Decimal)]

        def product(a, b):
            return [
                [sum(x * y for x, y in zip(row, column, strict=True)) for column in zip(*b, strict=True)] for row in a
            ]

        total = [[Decimal(i == j) for j in range(size)] for i in range(size)]
        for count in range(16, 0, -1):
            total = [[(i == j) + x / count for j, x in enumerate(row)] for i, row in enumerate(product(step, total))]
        for _ in range(50):
            total = product(total, total)
        return [float(each) for each in total[0]]
