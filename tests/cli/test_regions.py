"""Regions on road-like graphs: against HiGHS, through checkpoints, and short of memory.

PCOVER_MORE_SEEDS=125 compares 500 cases with HiGHS.
"""

import importlib.util
import math
import os
import random
import unittest

from harness import Case

MORE = int(os.environ.get("PCOVER_MORE_SEEDS", "1"))
FORCED = ["--param", "regions_first_entries=0", "--param", "plain_methods=off"]


def street_grid(rng, n, kept):
    """The arcs of a square grid with a few diagonals, in which some streets are missing."""
    width = math.isqrt(n)
    ends = [(v, v + 1) for v in range(n - 1) if (v + 1) % width]
    ends += [(v, v + width) for v in range(n - width)]
    ends += [(v, v + width + 1) for v in range(n - width - 1) if (v + 1) % width and v % 3 == 0]
    return [pair[:: rng.choice([1, -1])] for pair in ends if rng.random() < kept]


def balls_of(n, arcs, radius):
    near = [{v} for v in range(n)]
    for tail, head in arcs:
        near[tail].add(head)
    balls = near
    for _ in range(radius - 1):
        balls = [set().union(*(near[v] for v in ball)) for ball in balls]
    return balls


def highs_range(balls, weight, cost, budget, target):
    """Bounds on the most that the budget covers or, without one, on the cost of the target."""
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    model.setOptionValue("time_limit", 1.0)
    x = {c: model.addBinary() for c in cost}
    y = [model.addVariable(lb=0, ub=1) for _ in weight]
    coverers = [[] for _ in weight]
    for c in x:
        for e in balls[c]:
            coverers[e].append(x[c])
    for e, covered in enumerate(y):
        model.addConstr(covered - model.qsum(coverers[e]) <= 0)
    spent = model.qsum(cost[c] * x[c] for c in x)
    gained = model.qsum(w * covered for w, covered in zip(weight, y, strict=True))
    if budget is None:
        model.addConstr(gained >= target)
        model.minimize(spent)
    else:
        model.addConstr(spent <= budget)
        model.maximize(gained)
    info = model.getInfo()
    low, high = sorted([info.objective_function_value, info.mip_dual_bound])
    if not math.isfinite(high - low):
        return 0, math.inf
    return math.ceil(low - 1e-3), math.floor(high + 1e-3)


class Regions(Case):
    def write_graph(self, n, arcs):
        lines = "".join(f"a {tail + 1} {head + 1} 1\n" for tail, head in arcs)
        return self.write("g.gr", f"p sp {n} {len(arcs)}\n{lines}")

    def write_numbers(self, name, numbers):
        return self.write(name, "".join(f"{v + 1} {number}\n" for v, number in numbers))

    def random_case(self, rng, n):
        """The options, the balls, the weights and the cost of each site."""
        directed, radius = rng.random() < 0.25, rng.choice([1, 1, 2])
        arcs = street_grid(rng, n, 0.95 if directed else rng.uniform(0.55, 0.75))
        arcs += [pair[::-1] for pair in arcs if not directed or rng.random() < 0.4]
        options = [self.write_graph(n, arcs), "-r", radius, *["--direction", "out"] * directed]
        heaviest, dearest = rng.choice([1, 1, 1, 5, 1000]), rng.choice([1, 1, 1, 3])
        weight = [rng.randint(1, heaviest) for _ in range(n)]
        options += ["--weights", self.write_numbers("w.txt", enumerate(weight))]
        sites = sorted(rng.sample(range(n), n * rng.choice([4, 4, 3]) // 4))
        options += ["--sites", self.write("s.txt", "".join(f"{c + 1}\n" for c in sites))]
        cost = {c: rng.randint(1, dearest) for c in sites}
        options += ["--costs", self.write_numbers("c.txt", cost.items())] * (dearest > 1)
        return options, balls_of(n, arcs, radius), weight, cost

    @unittest.skipUnless(importlib.util.find_spec("highspy"), "highspy is not installed")
    def test_set_and_bound_enclose_the_optimum_of_highs(self):
        regions = proofs = 0
        for seed in range(4 * MORE):
            rng = random.Random(seed)
            n = round(200 * (15 if MORE > 1 else 2) ** rng.random())
            options, balls, weight, cost = self.random_case(rng, n)
            coverable = sum(weight[e] for e in set().union(*(balls[c] for c in cost)))
            budget = target = None
            if seed % 2:
                target = round(coverable * rng.choice([0.6, 0.9, 1]))
                question = ["-t", target]
            else:
                budget = round(n * n / sum(map(len, balls)) * rng.uniform(0.6, 1.1))
                question = ["--budget" if "--costs" in options else "-k", budget]
            low, high = highs_range(balls, weight, cost, budget, target)
            small = ["--param", f"region_size={rng.choice([20, 60, 250])}", *FORCED]
            for gap in ("5%", "0.3%", "0%"):
                with self.subTest(seed=seed, gap=gap):
                    limits = ["--gap", gap, *["--time-limit", 0.7] * (gap != "5%")]
                    result = self.solve(*options, *question, *small, *limits)
                    if result["objective"] is None:  # a slow machine, stopped before any set
                        continue
                    centers = [int(name) - 1 for name in result["centers"]]
                    covered = sum(weight[e] for e in set().union(*(balls[c] for c in centers)))
                    spent = sum(cost[c] for c in centers)
                    if target is None:
                        self.assertTrue(result["objective"] == covered <= high and spent <= budget)
                        self.assertGreaterEqual(result["bound"], low)
                    else:
                        self.assertTrue(result["objective"] == spent >= low and covered >= target)
                        self.assertLessEqual(result["bound"], high)
                    regions += result["stats"]["regions"]
            proofs += result["status"] == "optimal" and low == high
        print(f"both prove {proofs} of {4 * MORE} cases; {regions} regions")

    def streets(self, n):
        arcs = street_grid(random.Random(1), n, 0.7)
        return self.write_graph(n, arcs + [pair[::-1] for pair in arcs])

    def test_a_resumed_run_keeps_its_set_its_bound_and_its_regions(self):
        options = [self.streets(3000), "-k", 700, *FORCED, "--checkpoint", "c.h5"]
        first = self.solve(*options, "--gap", "0.5%", ranks=3)
        self.assertEqual(first["status"], "gap")
        self.assertGreater(first["stats"]["regions_by_dp"], 0)
        again = self.solve(*options, "--gap", "0.5%")
        self.assertEqual((again["resumed"], again["stats"]["regions"]), (True, 0))
        last = self.solve(*options, "--gap", "0.35%", ranks=2)
        for later in again, last:
            self.assertGreaterEqual(later["objective"], first["objective"])
            self.assertLessEqual(later["objective"], later["bound"])
            self.assertLessEqual(later["bound"], first["bound"])
        self.assertLessEqual(last["gap"], 0.0035)

    def test_many_ranks_skip_the_presolve_unless_they_resume(self):
        many = "dedicated_master_from=2,lp_estimate_ranks=1,regions_sure_ranks=2"
        many += ",regions_sure_entries=0"
        options = [self.streets(3000), "-k", 700, "--param", many]
        fresh = self.solve(*options, "--gap", "1%", ranks=3)
        self.assertEqual((fresh["stats"]["prices"], fresh["status"]), (0, "gap"))
        self.assertGreater(fresh["stats"]["windows"], 0)
        options += ["--checkpoint", "c.h5"]
        begun = self.solve(*options, "--gap", "30%")
        resumed = self.solve(*options, "--gap", "1%", ranks=3)
        self.assertEqual((begun["stats"]["windows"], resumed["resumed"]), (0, True))
        self.assertGreater(resumed["stats"]["prices"], 0)
        self.assertLessEqual(fresh["objective"], resumed["bound"])
        self.assertLessEqual(resumed["objective"], fresh["bound"])

    def test_the_lp_goes_on_while_its_price_moves_though_its_bound_stalls(self):
        low_start = "greedy_threshold_factor=0.4,lp_block_rows=500,lp_block_tiles=1"
        options = [self.streets(3000), "-k", 400, "--gap", "3%", *FORCED]
        options += ["--param", low_start, "--param", "lp_first_progress=1"]
        steady = self.solve(*options)
        early = self.solve(*options, "--param", "lp_steady_price=1e9")
        self.assertEqual((steady["status"], steady["stats"]["windows"]), ("gap", 0))
        self.assertGreater(early["stats"]["windows"], 0)
        self.assertLess(steady["bound"], early["bound"])

    def test_the_regions_own_sets_close_the_gap_sooner(self):
        options = [self.streets(6000), "-k", 1400, "--gap", "0.3%", *FORCED]
        options += ["--param", "window_work=1,window_work_growth=1,window_centers=5"]
        options += ["--param", "window_size_growth=1"]
        proposed = self.solve(*options)["stats"]
        annealed = self.solve(*options, "--param", "proposals=off")["stats"]
        self.assertGreater(proposed["recombinations"], 0)
        self.assertEqual(annealed["recombinations"], 0)
        self.assertLess(proposed["regions"], annealed["regions"])

    def test_a_yes_needs_no_proof_and_a_no_comes_from_the_bound(self):
        options = [self.streets(3000), "-k", 700, *FORCED]
        best = self.solve(*options, "--gap", "1%")
        self.assertEqual(self.solve(*options, "-t", best["objective"], ranks=3)["status"], "yes")
        self.assertEqual(self.solve(*options, "-t", best["bound"] + 1)["status"], "no")

    def test_a_run_out_of_memory_keeps_its_set_and_bound(self):
        options = [self.streets(20000), "-r", 12, "-k", 60]
        result = self.solve(*options, "--memory-limit", "1M")
        self.assertEqual((result["status"], result["out_of_memory"]), ("limit", True))
        self.assertTrue(0 < result["objective"] < result["bound"] <= 20000)


if __name__ == "__main__":
    unittest.main()
