c found by a solver
2
2
3
