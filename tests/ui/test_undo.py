import random

import pytest

from pathcut.editing.state_templates import add_state_model
from pathcut.formats.project_reader import parse_project
from pathcut.formats.project_writer import project_bytes
from pathcut.model.project import BlockDiagram, FaultTree, Project
from support.random_edits import random_edit


@pytest.mark.parametrize("seed", range(15))
def test_any_edits_undo_to_the_identical_project_and_survive_a_save(user, seed):
    rng, document = random.Random(seed), user.document
    project = Project(diagrams=(FaultTree("Tree") if seed % 2 else BlockDiagram("Scheme"),))
    user.open(project if seed < 12 else add_state_model(Project(), "standby", {}).project)
    history = [project_bytes(document.project)]
    for _ in range(25):
        document.show(rng.choice(document.project.diagram_names))
        document.edit("random", lambda project: random_edit(rng, project))
        user.workspace.centralWidget().repaint()
        if document.undo_stack.count() == len(history):
            history.append(project_bytes(document.project))
        assert parse_project(history[-1]) == document.project
    assert len(history) > 8
    for expected in reversed(history[:-1]):
        user.press("Ctrl+Z")
        assert project_bytes(document.project) == expected
    for expected in history[1:]:
        user.press("Ctrl+Y")
        assert project_bytes(document.project) == expected
