from pathcut.model.state_checks import state_faults
from pathcut.model.state_model import Outcome, Rule, StateModel


def test_a_new_value_with_no_variable_before_it_is_shown_the_way():
    def faults(assignments):
        model = StateModel("M", {"ok": 1.0}, (Rule(rate=1.0, outcomes=(Outcome(1.0, assignments),)),), "ok == 0")
        return [text for _cell, text in state_faults(model, {})]

    assert faults({"ok + 1": ""}) == ["Say which variable gets this value: ok = ok + 1."]
    assert faults({"okk": 1.0})[0].startswith("There is no variable “okk”.")
