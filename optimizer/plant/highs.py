"""Solving a Pyomo model of yes-or-no choices with HiGHS.

Pyomo's own link to HiGHS captures the solver's output by swapping the process's standard streams. That swallows
what other threads print, and hangs when two of them solve at once. So the rows are handed over here.
"""

import math
from typing import Any, NamedTuple

import numpy as np


class Solved(NamedTuple):
    objective: float
    bound: float  # that no solution can pass
    optimal: bool


def maximise(model: Any, **options: float) -> Solved | None:
    """Sets the variables of a linear, binary `model` to the best solution found. None if there is none."""
    import highspy
    from pyomo.core import Constraint, Objective, Var
    from pyomo.repn import generate_standard_repn

    variables = list(model.component_data_objects(Var))
    column = {id(variable): k for k, variable in enumerate(variables)}

    def terms(expression: Any) -> tuple[float, tuple[Any, ...]]:
        """The constant, and the rest as HiGHS takes it: how many terms, their columns, their coefficients."""
        linear = generate_standard_repn(expression)
        columns = np.array([column[id(variable)] for variable in linear.linear_vars], dtype=np.int32)
        return linear.constant, (len(columns), columns, np.array(linear.linear_coefs, dtype=float))

    solver, count = highspy.Highs(), len(variables)
    for name, value in {"output_flag": False, **options}.items():
        solver.setOptionValue(name, value)
    solver.addVars(count, np.zeros(count), np.ones(count))
    whole = np.full(count, highspy.HighsVarType.kInteger.value, dtype=np.uint8)
    solver.changeColsIntegrality(count, np.arange(count, dtype=np.int32), whole)
    for row in model.component_data_objects(Constraint):
        constant, entries = terms(row.body)
        lower, upper = -math.inf if row.lb is None else row.lb, math.inf if row.ub is None else row.ub
        solver.addRow(lower - constant, upper - constant, *entries)
    (objective,) = model.component_data_objects(Objective)
    constant, entries = terms(objective.expr)
    solver.changeColsCost(*entries)
    solver.changeObjectiveOffset(constant)
    solver.changeObjectiveSense(highspy.ObjSense.kMaximize)

    solver.run()
    solution, info = solver.getSolution(), solver.getInfo()
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible.value:
        return None
    for variable, value in zip(variables, solution.col_value, strict=True):
        variable.set_value(round(value))
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Solved(info.objective_function_value, info.mip_dual_bound, optimal)
