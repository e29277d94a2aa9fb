"""Costs: against brute force and HiGHS, and in files, checkpoints, ranks, check and the outputs."""

import importlib.util
import itertools
import json
import math
import os
import random
import unittest
from decimal import Decimal

from hard_case import hard_sets
from harness import ROOT, SANITIZED
from random_distances import AGGREGATED, Peer, RandomCase, radius_of

MORE = int(os.environ.get("PCOVER_MORE_SEEDS", "1"))
TOWNS = "id,x,y,weight,cost\na,0,0,1,0.1\nb,10,0,2,0.2\nc,20,0,4,0.35\n"


def random_costs(rng, n):
    """Few values or many, with zeros or without, whole or in cents."""
    least, most = rng.choice([(0, 3), (1, 1), (1, 4), (1, 100), (90, 110), (0, 10**9)])
    unit = rng.choice([1, 100])
    return [Decimal(rng.randint(least, most)) / unit for _ in range(n)]


def radius_between_distances(rng, d, share):
    """One that no rounding can move past a distance, and that covers up to this share of pairs."""
    found = sorted({round(float(x), 6) for row in d for x in row if x < math.inf})
    at = int(rng.uniform(share / 3, share) * len(found))
    return round(found[at] + 1e-4, 6)


def covered_by(d, centers, weight, radius):
    return sum(w for e, w in enumerate(weight) if any(d[c][e] <= radius for c in centers))


class Costs(RandomCase):
    def costed_case(self, rng, n):
        options, d, weight, sites, fixed = self.random_case(rng, n)
        cost = random_costs(rng, n)
        rows = "".join(f"{c + 1} {cost[c]}\n" for c in range(n))
        for c in fixed:
            cost[c] = 0
        return [*options, "--costs", self.write("c.txt", rows)], d, weight, sites, fixed, cost

    def checked(self, options, *question, **how):
        """The result, with exact decimals, once `check` has accepted it."""
        text = self.pcover("solve", *options, *question, "--json", **how).stdout
        self.pcover("check", *options, "--centers", self.write("r.json", text))
        return json.loads(text, parse_float=Decimal)

    def radius_option(self, rng, options, d, share):
        radius = radius_between_distances(rng, d, share)
        return int(radius) if options[0] == "g.gr" and "--lengths" not in options else radius

    def test_every_question_against_brute_force(self):
        rng = random.Random(1)
        for trial in range((10 if SANITIZED else 60) * MORE):
            options, d, weight, sites, fixed, cost = self.costed_case(rng, rng.randint(4, 9))
            sets = [
                (sum(cost[c] for c in chosen), [*fixed, *chosen])
                for size in range(len(sites) + 1)
                for chosen in itertools.combinations(sites, size)
            ]
            budget = max(
                rng.choice(sets[: len(sets) // 2])[0] - rng.choice([0, Decimal("1e-3")]), 0
            )
            target = rng.choice([sum(weight), rng.randint(0, sum(weight) + 1)])
            radius = self.radius_option(rng, options, d, 0.4)
            scores = [(paid, covered_by(d, centers, weight, radius)) for paid, centers in sets]
            most = max(covered for paid, covered in scores if paid <= budget)
            least = min((paid for paid, covered in scores if covered >= target), default=None)
            nearest = min(radius_of(d, c, weight, target) for paid, c in sets if paid <= budget)
            at_radius = [*options, "-r", radius]
            with self.subTest(trial=trial, options=at_radius, budget=budget, target=target):
                result = self.checked(at_radius, "--budget", budget)
                self.assertEqual((result["status"], result["objective"]), ("optimal", most))
                self.assertEqual(result["cost"], sum(cost[int(c) - 1] for c in result["centers"]))
                more = trial % 2
                result = self.checked(at_radius, "--budget", budget, "-t", most + more)
                self.assertEqual(result["status"], "no" if more else "yes")
                result = self.checked(at_radius, "-t", target)
                self.assertEqual(result["status"], "infeasible" if least is None else "optimal")
                self.assertTrue(least is None or result["objective"] == result["cost"] == least)
                question = ["--budget", budget, "-t", target, *["--param", AGGREGATED] * more]
                result = self.checked([*options, "--min-radius"], *question)
                self.assertEqual(
                    result["status"], "optimal" if nearest < math.inf else "infeasible"
                )
                if nearest < math.inf:
                    self.assertAlmostEqual(
                        float(result["objective"]), float(nearest), delta=1e-11 * nearest + 1e-12
                    )

    @unittest.skipUnless(importlib.util.find_spec("highspy"), "highspy is not installed")
    def test_every_question_against_highs(self):
        rng = random.Random(2)
        for trial in range(6 * MORE):
            options, d, weight, sites, fixed, _ = self.costed_case(rng, 60)
            cost = [0 if c in fixed else rng.randint(20, 200) for c in range(60)]
            self.write("c.txt", "".join(f"{c + 1} {paid}\n" for c, paid in enumerate(cost)))
            radius = self.radius_option(rng, options, d, 0.15)
            peer = Peer(d, weight, sites, fixed, cost)
            budget, ranks = rng.randint(200, 700), 3 * (trial % 3 == 2)
            with self.subTest(trial=trial, options=options, radius=radius, budget=budget):
                most = self.checked([*options, "-r", radius], "--budget", budget, ranks=ranks)
                self.assertEqual(most["objective"], peer.most_covered(radius, budget))
                target = most["objective"] - trial % 2
                least = self.checked([*options, "-r", radius], "-t", target, ranks=ranks)
                self.assertEqual((most["status"], least["status"]), ("optimal", "optimal"))
                self.assertTrue(
                    not least["cost"] or peer.most_covered(radius, least["cost"] - 1) < target
                )
                question = ["--budget", budget, "-t", target]
                nearest = self.checked([*options, "--min-radius"], *question, ranks=ranks)
                below = float(nearest["objective"]) * (1 - 1e-10) - 1e-10
                self.assertEqual(nearest["status"], "optimal")
                self.assertLess(peer.most_covered(below, budget), target)

    def test_gap_ranks_and_checkpoints_agree_with_the_proof(self):
        rng = random.Random(3)
        self.write("h.sets", hard_sets(70)[0])
        self.write("h.txt", "".join(f"{c + 1} {rng.randint(80, 120) / 10}\n" for c in range(70)))
        rows = [f"{c},{rng.random()},{rng.random()},{rng.randint(8, 20)}\n" for c in range(120)]
        self.write("p.csv", "id,x,y,cost\n" + "".join(rows))
        sets = ["h.sets", "--format", "sets", "--costs", "h.txt"]
        points = ["p.csv", "--input-costs", "--min-radius"]
        gaps = 0
        for number, (options, question) in enumerate(
            [
                (sets, ["--budget", 55]),
                (sets, ["-t", "50%"]),
                ([*points[:2], "-r", 0.17], ["-t", "100%"]),
                (points, ["--budget", 80]),
                (points, ["--budget", 80, "-t", "80%"]),
            ]
        ):
            with self.subTest(question=options + question):
                best = self.checked(options, *question)["objective"]
                shared = self.checked(
                    options, *question, "--param", "radius_parallel_work=0", ranks=3
                )
                self.assertEqual((shared["status"], shared["objective"]), ("optimal", best))
                question = [*question, "--checkpoint", f"{number}.h5"]
                early = self.checked(
                    options, *question, "--gap", "60%", "--param", "poll_period=200"
                )
                low, high = sorted([early["objective"], early["bound"]])
                self.assertTrue(low <= best <= high and early["gap"] <= Decimal("0.6"))
                gaps += early["status"] == "gap"
                last = self.checked(options, *question, "--checkpoint-every", 0.01)
                self.assertEqual(
                    (last["status"], last["objective"], last["resumed"]), ("optimal", best, True)
                )
        self.assertGreaterEqual(gaps, 3)

    def test_a_checkpoint_is_for_its_own_costs_and_budget(self):
        options = ["solve", self.write("p.csv", TOWNS), "-r", 1, "--checkpoint", "c.h5"]
        self.pcover(*options, "--input-costs", "--budget", 0.02)
        for other in (["--budget", 0.03], ["-k", 2]):
            done = self.pcover(*options, "--input-costs", *other, code=1)
            self.assertIn("another question", done.stderr)
        self.write("p.csv", TOWNS.replace("0.35", "0.36"))
        done = self.pcover(*options, "--input-costs", "--budget", 0.02, code=1)
        self.assertIn("another instance", done.stderr)

    def test_decimals_are_exact_and_survive_hdf5(self):
        self.pcover("convert", self.write("p.csv", TOWNS), "-o", "p.h5")
        for name, (budget, covered) in itertools.product(
            ["p.csv", "p.h5"], [("0.299", 2), ("0.3", 3), ("0.35", 4), ("1e12", 7), ("0", 0)]
        ):
            result = self.checked([name, "-r", 1, "--input-costs"], "--budget", budget)
            self.assertEqual((result["covered"], result["budget"]), (covered, Decimal(budget)))

    def test_k_limits_the_count_and_reports_the_cost(self):
        options = [self.write("p.csv", TOWNS), "-r", 1]
        result = self.checked([*options, "--input-costs"], "-k", 2, "--method", "dp")
        self.assertEqual((result["covered"], result["cost"]), (6, Decimal("0.55")))
        self.assertEqual(self.solve(*options, "-k", 2)["cost"], None)

    def test_info_and_geojson_give_total_costs(self):
        options = [self.write("p.csv", TOWNS), "-r", 1, "--input-costs"]
        facts = json.loads(self.pcover("info", *options, "--json").stdout)
        self.solve(*options, "--budget", 0.5, "-o", "r.geojson")
        layer = json.loads((self.folder / "r.geojson").read_text())
        self.assertEqual((facts["total_cost"], layer["cost"]), (0.65, 0.45))

    def test_the_costs_of_or_library_columns_and_of_sites(self):
        self.write("s.scp", "2 3\n5 2 2\n2 1 2\n2 1 3\n")
        self.assertEqual(self.solve("s.scp", "-t", "100%")["objective"], 1)
        self.assertEqual(self.solve("s.scp", "--input-costs", "-t", "100%")["objective"], 4)
        self.write("s.csv", "id,x,y,cost\nwest,5,0,3\neast,15,0,4\n")
        options = [self.write("p.csv", TOWNS), "-r", 5, "--sites", "s.csv", "--input-costs"]
        self.assertEqual(self.checked(options, "-t", "100%")["objective"], 7)

    def test_check_finds_false_claims(self):
        options = [self.write("p.csv", TOWNS), "-r", 1, "--input-costs"]
        cheapest, most = self.solve(*options, "-t", 3), self.solve(*options, "--budget", 0.3)
        for claim in (
            cheapest | {"cost": 0.2},
            cheapest | {"objective": 0.2, "bound": 0.2},
            cheapest | {"centers": ["c"], "covered": 4},
            most | {"budget": 0.29},
        ):
            self.pcover(
                "check", *options, "--centers", self.write("r.json", json.dumps(claim)), code=1
            )
        self.write("c.txt", "c\n")
        self.pcover("check", *options, "--centers", "c.txt", "--budget", 0.35)
        self.pcover("check", *options, "--centers", "c.txt", "--budget", 0.34, code=1)

    def test_bad_costs_name_file_and_line(self):
        options = ["solve", self.write("p.csv", TOWNS), "-r", 1, "--budget", 1]
        for rows, cause in (
            ("a 1\nb -2\nc 1\n", "c.txt:2: .*negative"),
            ("a 1\nb two\nc 1\n", "c.txt:2: .*'two'"),
            ("a 1\nb nan\nc 1\n", "c.txt:2: "),
            ("a 1\nb\nc 1\n", "c.txt:2: "),
            ("a 1\nb 1\na 1\n", "c.txt:3: a second cost"),
            ("a 1\nd 1\n", "c.txt:2: .*'d'"),
            ("a 1\nb 1\n", r"c.txt:\d: the cost of 'c' is missing"),
            ("a 1e18\nb 1e18\nc 0.001\n", r"c.txt:\d: "),
        ):
            done = self.pcover(*options, "--costs", self.write("c.txt", rows), code=1)
            self.assertRegex(done.stderr, cause)
        for bad in ("-0.2", "", "n/a"):
            self.write("p.csv", TOWNS.replace("0.2", bad))
            self.assertRegex(self.pcover(*options, "--input-costs", code=1).stderr, "p.csv:3: ")
            self.pcover(*options[:4], "-k", 1)

    def test_bad_usage(self):
        options = ["solve", self.write("p.csv", TOWNS), "-r", 1]
        for words in (
            ["--budget", 1],
            ["--input-costs", "--budget", 1, "-k", 1],
            ["--input-costs", "--budget", -1],
            ["--input-costs", "--budget", 1, "--curve"],
            ["--input-costs", "--budget", 1, "--method", "implicit"],
            ["--input-costs", "--costs", ROOT / "README.md", "-k", 1],
        ):
            self.assertRegex(self.pcover(*options, *words, code=2).stderr, "cost|budget")


if __name__ == "__main__":
    unittest.main()
