"""Solving a Pyomo model of yes-or-no choices with HiGHS.

Pyomo's own link to HiGHS captures the solver's output by swapping the process's standard streams. That swallows
what other threads print, and hangs when two of them solve at once. So the rows are handed over here.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Solved(NamedTuple):
    """How far the solver got."""

    objective: float
    bound: float  # that no solution can pass
    optimal: bool


class _Linear(NamedTuple):
    """A linear expression as HiGHS takes it."""

    constant: float
    columns: NDArray[np.int32]
    coefficients: NDArray[np.float64]


def maximise(model: Any, **options: float) -> Solved | None:
    """Set the variables of a linear, binary `model` to the best solution found. Return None if there is none."""
    import highspy
    from pyomo.core import Var

    variables = list(model.component_data_objects(Var))
    solver = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        solver.setOptionValue(name, value)
    _hand_over(model, variables, solver)
    solver.run()

    info = solver.getInfo()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible.value:
        return None
    for variable, value in zip(variables, solver.getSolution().col_value, strict=True):
        variable.set_value(round(value))
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Solved(info.objective_function_value, info.mip_dual_bound, optimal)


def _hand_over(model: Any, variables: list[Any], solver: Any) -> None:
    """Give the solver a column for each variable, a row for each constraint, and the objective."""
    import highspy
    from pyomo.core import Constraint, Objective

    count = len(variables)
    column_of = {id(variable): column for column, variable in enumerate(variables)}
    solver.addVars(count, np.zeros(count), np.ones(count))
    whole = np.full(count, highspy.HighsVarType.kInteger.value, dtype=np.uint8)
    solver.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)

    for constraint in model.component_data_objects(Constraint):
        row = _linear(constraint.body, column_of)
        lower = -math.inf
        if constraint.lb is not None:
            lower = constraint.lb - row.constant
        upper = math.inf
        if constraint.ub is not None:
            upper = constraint.ub - row.constant
        solver.addRow(lower, upper, len(row.columns), row.columns, row.coefficients)

    (objective,) = model.component_data_objects(Objective)
    worth = _linear(objective.expr, column_of)
    solver.changeColsCost(len(worth.columns), worth.columns, worth.coefficients)
    solver.changeObjectiveOffset(worth.constant)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)


def _linear(expression: Any, column_of: dict[int, int]) -> _Linear:
    from pyomo.repn import generate_standard_repn

    terms = generate_standard_repn(expression)
    columns = np.array([column_of[id(variable)] for variable in terms.linear_vars], dtype=np.int32)
    return _Linear(terms.constant, columns, np.array(terms.linear_coefs, dtype=float))
