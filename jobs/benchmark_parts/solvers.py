"""One integer program, handed to HiGHS, SCIP or CP-SAT: one thread, relative gap 0.

Each solver is imported where it is used, since their libraries clash within one process.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

ABSOLUTE_GAP = 0.999  # all values are whole


@dataclass
class Row:
    """The sum of factor times variable is at most `limit`."""

    variables: list[int]
    factors: list[int]
    limit: int


@dataclass
class Program:
    """Maximise `gains` over whole variables from 0 to `uppers`."""

    gains: list[int]
    uppers: list[int]
    rows: list[Row]


@dataclass
class Solution:
    values: list[int] | None
    bound: float
    seconds: float  # of the processor, inside the solver
    wall_seconds: float  # which is what the solvers' time limits count


def timed(solve: Callable[[], object]) -> tuple[float, float]:
    processor, wall = time.process_time(), time.monotonic()
    solve()
    return time.process_time() - processor, time.monotonic() - wall


def highs(program: Program, limit: float, presolve: bool) -> Solution:
    import highspy
    import numpy as np

    lp = highspy.HighsLp()
    lp.sense_ = highspy.ObjSense.kMaximize
    lp.num_col_, lp.num_row_ = len(program.gains), len(program.rows)
    lp.col_cost_ = np.array(program.gains, float)
    lp.col_lower_, lp.col_upper_ = np.zeros(lp.num_col_), np.array(program.uppers, float)
    lp.integrality_ = [highspy.HighsVarType.kInteger] * lp.num_col_
    lp.row_lower_ = np.full(lp.num_row_, -np.inf)
    lp.row_upper_ = np.array([row.limit for row in program.rows], float)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *(len(row.variables) for row in program.rows)])
    lp.a_matrix_.index_ = [variable for row in program.rows for variable in row.variables]
    lp.a_matrix_.value_ = [float(factor) for row in program.rows for factor in row.factors]
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("time_limit", limit)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", ABSOLUTE_GAP)
    solver.setOptionValue("presolve", "on" if presolve else "off")
    solver.passModel(lp)
    seconds = timed(solver.run)
    found = solver.getSolution()
    values = [round(value) for value in found.col_value] if found.value_valid else None
    return Solution(values, solver.getInfo().mip_dual_bound, *seconds)


def scip(program: Program, limit: float, presolve: bool) -> Solution:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    x = [
        solver.addVar(vtype="B" if upper == 1 else "I", ub=upper, obj=gain)
        for gain, upper in zip(program.gains, program.uppers)
    ]
    for row in program.rows:
        terms = (factor * x[variable] for variable, factor in zip(row.variables, row.factors))
        solver.addCons(pyscipopt.quicksum(terms) <= row.limit)
    solver.setMaximize()
    solver.setParams({"limits/time": limit, "limits/gap": 0.0, "limits/absgap": ABSOLUTE_GAP})
    if not presolve:
        solver.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
    seconds = timed(solver.optimize)
    best = solver.getBestSol() if solver.getNSols() else None
    values = None if best is None else [round(best[variable]) for variable in x]
    return Solution(values, solver.getDualbound(), *seconds)


def cp_sat(program: Program, limit: float, presolve: bool) -> Solution:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    x = [model.new_int_var(0, upper, "") for upper in program.uppers]
    weighted_sum = cp_model.LinearExpr.weighted_sum
    for row in program.rows:
        model.add(weighted_sum([x[v] for v in row.variables], row.factors) <= row.limit)
    model.maximize(weighted_sum(x, program.gains))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.relative_gap_limit = 0
    solver.parameters.cp_model_presolve = presolve
    # A lone worker otherwise leaves the covering rows out of its LP, and has no useful bound.
    solver.parameters.linearization_level = 2
    solver.parameters.add_lp_constraints_lazily = False
    seconds = timed(lambda: solver.solve(model))
    values = list(solver.response_proto.solution)
    return Solution(values or None, solver.best_objective_bound if values else math.inf, *seconds)


Solver = Callable[[Program, float, bool], Solution]

# The function, and the module and pip package that it needs.
SOLVERS: dict[str, tuple[Solver, str]] = {
    "HiGHS": (highs, "highspy"),
    "SCIP": (scip, "pyscipopt"),
    "CP-SAT": (cp_sat, "ortools"),
}
