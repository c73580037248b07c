"""Beside cobrapy, which uses GLPK in the same process."""
from importlib.resources import files

import cobra
import pytest
import setopt
from cobra.flux_analysis import production_envelope


def load(name):
    return cobra.io.read_sbml_model(str(files("cobra") / "data" / f"{name}.xml.gz"))


@pytest.mark.parametrize("name, growth",
                         [("textbook", "Biomass_Ecoli_core"), ("iJO1366", "BIOMASS_Ec_iJO1366_core_53p95M")])
def test_the_envelope_is_that_of_cobrapy(name, growth):
    model = load(name)
    model.solver = "glpk"
    before = model.slim_optimize()
    envelope = setopt.project(setopt.from_cobra(model, ["EX_ac_e", model.reactions.get_by_id(growth)]))
    assert model.slim_optimize() == pytest.approx(before)
    assert envelope.vertices[:, 1].max() == pytest.approx(before)
    grid = production_envelope(model, ["EX_ac_e"], objective=growth, points=8).dropna(subset=["flux_maximum"])
    assert len(grid) >= 7
    for acetate, lowest, highest in grid[["EX_ac_e", "flux_minimum", "flux_maximum"]].to_numpy():
        line = envelope & setopt.Polyhedron.from_inequalities([[1, 0], [-1, 0]], [acetate - 1e-7, -acetate - 1e-7])
        assert [-line.support([0, -1]), line.support([0, 1])] == pytest.approx([lowest, highest], abs=1e-5)


def test_added_constraints_count_or_are_refused():
    model = load("textbook")
    uptake = model.reactions.EX_o2_e
    model.add_cons_vars(model.problem.Constraint(uptake.flux_expression, lb=-5, name="little_air"))
    result = setopt.solve(setopt.from_cobra(model, {"Biomass_Ecoli_core": "max", "EX_ac_e": "min"}))
    assert result.to_frame().iloc[:, 0].max() == pytest.approx(model.slim_optimize())
    with pytest.raises(ValueError, match="EX_ac_e"):
        setopt.from_cobra(model, ["EX_ac"])
    model.add_cons_vars(model.problem.Constraint(uptake.reverse_variable, ub=3, name="one_way"))
    with pytest.raises(ValueError, match="one_way"):
        setopt.from_cobra(model, ["EX_ac_e"])
