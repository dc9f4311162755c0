"""A group's lifetime, event by event from its definition. Shares no code or random numbers with the product."""

import math


def lifetime(rng, data, name):
    law = data[name]
    if "units" in law:
        return _group(rng, law, [lifetime(rng, data, unit) for unit in law["units"]])
    match law.get("law"):
        case None:
            return rng.expovariate(law["rate"])
        case "weibull":
            return rng.weibullvariate(law["scale"], law["shape"])
        case "gamma":
            return rng.gammavariate(law["shape"], law["scale"])
        case "lognormal":
            return rng.lognormvariate(law["mu"], law["sigma"])
        case "rayleigh":
            return math.hypot(rng.gauss(0, law["scale"]), rng.gauss(0, law["scale"]))
    return next(time for time in iter(lambda: rng.gauss(law["mean"], law["sd"]), None) if time > 0)


def _group(rng, law, lives):
    """`lives` is how much ageing each unit has left in it."""
    need, dormancy, switch, now = law.get("need", 1), law.get("dormancy", 1), law.get("switch", 1), 0.0
    if "load" in law:
        for factor in law["load"][: len(lives) - need + 1]:
            least = lives.pop(lives.index(min(lives)))
            now, lives = now + least / factor, [life - least for life in lives]
        return now
    if law.get("switch_once"):
        switch = float(rng.random() < switch)
    running, waiting = lives[:need], lives[need:]
    while True:
        least = running.pop(running.index(min(running)))
        now += least
        running = [life - least for life in running]
        waiting = [life - dormancy * least for life in waiting if life > dormancy * least]
        if not waiting or rng.random() >= switch:
            return now
        running.append(waiting.pop(0))
