"""Problems of optimal redundancy, as the dictionaries of a project file."""

import random

from support.models import BRIDGE_LINKS, project_data, scheme_data

# D. E. Fyffe, W. W. Hines and N. K. Lee, "System reliability allocation and a computational algorithm", IEEE
# Transactions on Reliability R-17(2), 1968. A line for each stage; p in per cent, cost and weight of each type.
_FYFFE = """
90 1 3, 93 1 4, 91 2 2, 95 2 5
95 2 8, 94 1 10, 93 1 9
85 2 7, 90 3 5, 87 1 6, 92 4 4
83 3 5, 87 4 6, 85 5 4
94 2 4, 93 2 3, 95 3 5
99 3 5, 98 3 4, 97 2 5, 96 2 4
91 4 7, 92 4 8, 94 5 9
81 3 4, 90 5 7, 91 6 6
97 2 8, 99 3 9, 96 4 7, 91 3 8
83 4 6, 85 4 5, 90 5 6
94 3 5, 95 4 6, 96 5 6
79 2 4, 82 3 5, 85 4 6, 90 5 7
98 2 5, 99 3 5, 97 2 6
90 4 6, 92 4 7, 95 5 6, 99 6 9
"""

NETWORKS = {
    5: BRIDGE_LINKS,
    7: "in>1 in>2 1>a 2>b a=3 3=b a=4 4=c b=5 5=c a>6 c>7 6>out 7>out",
    8: "in>1 in>2 1>a 2>b a=3 3=b a=4 4=c b=5 5=d c=6 6=d c>7 d>8 7>out 8>out",
    10: "in>1 in>2 in>3 1>a 2>b 3>c a=4 4=b b=5 5=c a=6 6=d b=7 7=d d>8 c>9 b>10 8>out 9>out 10>out",
    11: "in>1 in>2 1>a 2>b a=3 3=b a=4 4=c b=5 5=d c=6 6=d c=7 7=e d=8 8=f e=9 9=f e>10 f>11 10>out 11>out",
    12: "in>1 in>2 1>a 2>b a=3 3=c a=4 4=d b=5 5=d b=6 6=e c=7 7=f d=8 8=f d=9 9=g e=10 10=g f>11 g>12 11>out 12>out",
}


def with_types(links, types):
    """`types` has, for blocks 1, 2, ..., the p, cost and weight of each of its types."""
    components, scheme = {}, scheme_data(links, {})
    for number, own in enumerate(types, 1):
        names = [f"{number}{letter}" for letter in "abcdefgh"[: len(own)]]
        scheme["nodes"][str(number)] = {"component": names[0], "options": names}
        for name, (p, cost, weight) in zip(names, own, strict=True):
            components[name] = {"p": p, "resources": {"cost": cost, "weight": weight}}
    return project_data(components, scheme)


def chain(size):
    stops = ["in", *map(str, range(1, size + 1)), "out"]
    return " ".join(f"{stops[index]}>{stops[index + 1]}" for index in range(size + 1))


def fyffe():
    stages = [[map(int, each.split()) for each in line.split(",")] for line in _FYFFE.strip().splitlines()]
    return with_types(chain(14), [[(p / 100, cost, weight) for p, cost, weight in stage] for stage in stages])


def random_network(seed, size, types, links=None):
    """Better types tend to cost and weigh more, which is what makes the choice hard."""
    rng = random.Random(seed)

    def one():
        p = round(rng.uniform(0.6, 0.85), 2)
        return p, *(round(2.5 + 10 * (p - 0.6) + rng.uniform(-0.6, 0.6), 2) for _resource in range(2))

    return with_types(links or NETWORKS[size], [[one() for _type in range(types)] for _block in range(size)])
