import pytest

import pathcut


@pytest.fixture
def load(tmp_path):
    def load(*texts, encoding="utf-8"):
        paths = [tmp_path / f"part{number}.xml" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode(encoding))
        return pathcut.load(*paths)

    return load


@pytest.fixture
def q_of():
    return lambda project: pathcut.analyze(project, only="probability")["Q"]
