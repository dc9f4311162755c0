"""Projects that are one long chain, far deeper than Python lets a function call itself."""

from itertools import pairwise

from support.models import equal, project_data, scheme_data, tree_data

Q, COST = 1e-6, {"cost": 1}


def blocks(length):
    components = equal([f"e{n}" for n in range(length)], q=Q, resources=COST)
    links = " ".join(f"{a}>{b}" for a, b in pairwise(["in", *components, "out"]))
    return project_data(components, scheme_data(links, components))


def gates(length):
    chain = {f"G{n}": f"or e{n} G{n + 1}" for n in range(length - 1)} | {f"G{length - 1}": f"or e{length - 1}"}
    return project_data(equal([f"e{n}" for n in range(length)], q=Q, resources=COST), tree_data(chain))


def alternating_gates(length):
    """No two neighbours can be merged into one gate."""
    chain = {f"G{n}": f"{'and' if n % 2 else 'or'} e{n} G{n + 1}" for n in range(length - 1)}
    chain[f"G{length - 1}"] = f"or e{length - 1}"
    return project_data(equal([f"e{n}" for n in range(length)], q=0.5, resources=COST), tree_data(chain))


def parameters(length):
    chain = {f"x{n}": f"x{n + 1} + {Q}" for n in range(length - 1)} | {f"x{length - 1}": Q}
    return project_data({"e0": {"q": "x0", "resources": COST}}, scheme_data("in>e0 e0>out", ["e0"]), parameters=chain)


def sub_diagrams(length):
    components = equal([f"e{n}" for n in range(length)], q=Q, resources=COST) | {
        f"s{n}": {"diagram": f"D{n}"} for n in range(1, length)
    }
    links = [f"in>e{n} e{n}>s{n + 1} s{n + 1}>out" for n in range(length - 1)] + [f"in>e{length - 1} e{length - 1}>out"]
    return project_data(components, *(scheme_data(each, components, name=f"D{n}") for n, each in enumerate(links)))


def failure_probability(chain, length):
    if chain is alternating_gates:
        return 2 / 3  # of q = 1/2 + q/4
    return length * Q if chain is parameters else 1 - (1 - Q) ** length


CHAINS = (blocks, gates, alternating_gates, parameters, sub_diagrams)
QUICK_COMMANDS = ("cuts", "convert -o out.svg", "convert -o out.xml", "reserve --scope general --spares 1")
