"""Open-PSA files in few words, seeded random ones, and SCRAM as a second opinion."""

import random
import re
import shutil
import subprocess

import pytest

needs_scram = pytest.mark.skipif(shutil.which("scram") is None, reason="SCRAM is not installed")

T = "<system-mission-time/>"


def x(tag, *inner, **attributes):
    """An element; a number among its children is a <float>."""
    children = "".join(each if isinstance(each, str) else f'<float value="{each}"/>' for each in inner)
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{tag}{written}>{children}</{tag}>"


def define(kind, name, *inner, **attributes):
    return x(f"define-{kind}", *inner, name=name, **attributes)


def ref(name, kind="event"):
    return f'<{kind} name="{name}"/>'


def par(name):
    return ref(name, "parameter")


A, B, C = map(ref, "abc")


def model(formula=A, *more, a=0.1, b=0.2, c=0.5):
    """The top gate is on line 2, the events on 3, and each of `more` on a line of its own."""
    events = "".join(define("basic-event", name, q) for name, q in zip("abc", (a, b, c), strict=True) if q is not None)
    return x("opsa-mef", define("fault-tree", "F", "\n".join(["", define("gate", "T", formula), events, *more])))


def group(kind, members, q, *factors, name="g"):
    listed = x("members", *(ref(member, "basic-event") for member in members))
    given = x("factors", *(each if str(each).startswith("<factor") else x("factor", each) for each in factors))
    return define("CCF-group", name, listed, x("distribution", q), given, model=kind)


def scram(path, *options):
    """Q of the only top event, to SCRAM's six digits."""
    command = ["scram", "--bdd", "--probability", "true", "-l", "1", *map(str, options), str(path)]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=60)
    assert run.returncode == 0, run.stderr
    (q,) = re.findall(r'<sum-of-products [^>]*probability="([^"]*)"', run.stdout)
    return pytest.approx(float(q), rel=1e-5, abs=1e-14)


def _random_law(rng):
    def between(low, high):
        return round(rng.uniform(low, high), 6)

    rate = rng.choice([between(1e-5, 3e-4), par("rate-1"), x("mul", par("rate-1"), between(0.5, 2))])
    time = rng.choice([T, T, T, between(10, 5000), x("mul", 0.5, T), x("add", T, 100), par("span")])
    repair, interval, first = between(1e-4, 0.1), between(200, 3000), between(0, 2000)
    test = (between(0, 0.1), between(1, 190), rng.randint(0, 1), between(0.5, 1), between(0, 0.1))
    decay = x("exponential", rate, time)
    return rng.choice(
        [
            between(0, 1),
            decay,
            x("GLM", between(0, 0.3), rate, repair, time),
            x("Weibull", between(3e3, 2e4), between(0.5, 3), rng.choice([0, first]), time),
            x("periodic-test", rate, interval, first, time),
            x("periodic-test", rate, repair, interval, first, time),
            x("periodic-test", rate, between(0, 1e-3), repair, interval, first, *test, time),
            x("mul", between(0, 1), x("periodic-test", rate, repair, interval, first, time)),
            x("sub", 1, x("exp", x("mul", x("neg", rate), time))),
            x("ite", x("lt", time, 3000), decay, x("max", 0.2, x("pow", decay, 2))),
            x("beta-deviate", between(1, 3), between(20, 40)),
        ]
    )


def random_model(seed):
    """Within what SCRAM reads."""
    rng = random.Random(seed)
    names = list("abcde")
    size = rng.choice([0, 2, 3, 4])
    parts = [define("basic-event", name, _random_law(rng)) for name in names[size:]]
    if size:
        kind, weights = (
            rng.choice(["beta-factor", "MGL", "alpha-factor", "phi-factor"]),
            [3, *rng.sample(range(1, 9), size - 1)],
        )
        factors = [weight / sum(weights) for weight in weights]
        parts.append(
            group(
                kind,
                names[:size],
                _random_law(rng),
                *{"beta-factor": factors[:1], "MGL": factors[1:]}.get(kind, factors),
            )
        )

    def formula(depth):
        tag = rng.choice(["and", "or", "or", "atleast", "atleast", "not", "xor", "nand", "nor"])
        picked = rng.sample(names, {"not": 1, "xor": 2}.get(tag, 3))
        inputs = [formula(depth - 1) if depth and rng.random() < 0.4 else ref(name) for name in picked]
        return x(tag, *inputs, **({"min": 2} if tag == "atleast" else {}))

    parts += [
        define("parameter", "rate-1", x("uniform-deviate", 1e-5, 2e-4)),
        define("parameter", "span", x("div", T, 3)),
    ]
    return model(formula(2), *parts, a=None, b=None, c=None)
