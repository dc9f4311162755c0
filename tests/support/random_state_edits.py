"""A random edit of a state model's tables."""

from pathcut.editing import named_numbers, names, state_rules

TEXTS = [
    "",
    "up",
    "k",
    "up - 1",
    "0,5",
    "up = 1",
    "up > 0 и (",
    "up--; up = 2; <b>",
    "1e400",
    "Отказ «А»",
    "1,500",
    "=",
]
HOWS = ["duplicate", "up", "down", "delete"]


def random_state_edit(rng, project, model):
    here, text, how = (project, model), rng.choice(TEXTS), rng.choice(HOWS)
    rows = state_rules.rule_rows(model)

    def entries(numbers):
        if numbers and rng.random() < 0.4:
            return named_numbers.rearranged_entries(numbers, [rng.randrange(len(numbers))], how, ())[0]
        return named_numbers.typed_entries(numbers, {(rng.randint(0, len(numbers)), rng.randrange(2)): text}, 1.0)

    choices = [
        *[lambda: state_rules.type_rules(*here, {(rng.randint(0, len(rows)), rng.randrange(5)): text})] * 3,
        lambda: state_rules.insert_rules(*here, 0, [rng.choices(TEXTS, k=5) for _ in range(3)]),
        lambda: state_rules.set_criterion(*here, text),
        lambda: state_rules.describe(*here, text),
        lambda: named_numbers.set_variables(*here, entries(model.variables)),
        lambda: named_numbers.set_parameters(project, entries(project.parameters)),
        lambda: names.rename_diagram(project, model.name, text),
    ]
    if rows:
        some = rng.sample(range(len(rows)), min(len(rows), rng.randint(1, 2)))
        choices.append(lambda: state_rules.add_outcome(*here, some[0]))
        choices += [lambda: state_rules.rearrange_rules(*here, some, rng.randrange(5), how)[0]] * 2
    return rng.choice(choices)()
