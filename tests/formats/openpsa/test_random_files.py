import random
import re
from contextlib import suppress
from dataclasses import replace

import pytest

import pathcut
from support.open_psa import needs_scram, random_model, scram


@needs_scram
@pytest.mark.parametrize("seed", range(25))
def test_scram_reads_the_same_q(load, q_of, tmp_path, seed):
    time = random.Random(seed).uniform(10, 20_000)
    project = replace(load(random_model(seed)), time=time)
    assert q_of(project) == scram(tmp_path / "part0.xml", "--ccf", "true", "--mission-time", time)


def damaged(seed):
    rng = random.Random(seed)
    pieces = re.findall(r"[\w.-]+|[^\w.-]+", random_model(seed))
    odd = ["0", "-1", "1e308", "1e-320", "", "a", "T", "t", "span", "private", "é", "99999999999999999999"]
    for _change in range(rng.randint(1, 3)):
        old, new = rng.choice(pieces[::2] + pieces[1::2] * 8), rng.choice([rng.choice(pieces[1::2]), rng.choice(odd)])
        pieces = [new if piece == old else piece for piece in pieces]
    text = "".join(pieces)
    leaves = re.findall(r"<[^<>]*/>", text)
    return (
        text.replace(rng.choice(leaves), rng.choice(["", *leaves]) * rng.randint(1, 2), 1)
        if leaves and seed % 2
        else text
    )


def test_a_damaged_file_is_refused_by_line_or_else_saves_and_reopens(load, tmp_path):
    read = 0
    for seed in range(400):
        try:
            project = load(damaged(seed))
        except pathcut.PathcutError as error:
            assert re.search(r"part0\.xml: [Ll]ine \d", str(error)), seed
            continue
        pathcut.save(project, tmp_path / "saved.pathcut")
        assert pathcut.load(tmp_path / "saved.pathcut") == project, seed
        with suppress(pathcut.PathcutError):
            assert 0 <= pathcut.analyze(project, only="probability")["Q"] <= 1 + 1e-12, seed
            read += 1
    assert 10 < read < 300
