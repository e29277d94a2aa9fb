"""--min-radius: against brute force and HiGHS, and in checkpoints, ranks, check and the outputs."""

import csv
import importlib.util
import itertools
import json
import math
import random
import unittest

from harness import ROOT, SANITIZED
from random_distances import AGGREGATED, Peer, RandomCase, radius_of

POINTS = ROOT / "inputs" / "points.csv"
LEAST_WORK = "radius_work=1,radius_element_work=0,radius_sample_pairs=3,radius_parallel_work=0"
PARAMS = [
    "radius_rows=on",
    "radius_rows=off",
    "radius_local_share=0,radius_round_share=0",
    LEAST_WORK + ",poll_period=200",
    AGGREGATED,
]


class MinRadius(RandomCase):
    def assert_answer(self, options, result, best):
        self.write("r.json", json.dumps(result))
        self.pcover("check", *options, "--min-radius", "--centers", "r.json")
        if best == math.inf:
            self.assertEqual((result["status"], result["objective"]), ("infeasible", None))
            return
        self.assertEqual((result["status"], result["bound"]), ("optimal", result["objective"]))
        self.assertAlmostEqual(result["objective"], float(best), delta=1e-11 * best + 1e-12)
        self.pcover("check", *options, "-r", result["objective"], "--centers", "r.json")

    def test_against_brute_force(self):
        rng = random.Random(1)
        for trial in range(25 if SANITIZED else 160):
            n = rng.randint(4, 11)
            options, d, weight, sites, fixed = self.random_case(rng, n)
            more = rng.choice([0, 1, 1, 2, 2, 3, 3])
            target = rng.choice([sum(weight), rng.randint(0, sum(weight) + 1)])
            sets = itertools.combinations(sites, min(more, len(sites)))
            best = min(radius_of(d, [*fixed, *chosen], weight, target) for chosen in sets)
            question = ["-k", more + len(fixed), "-t", target, "--param", rng.choice(PARAMS)]
            question += ["--method", rng.choice(["auto"] * 6 + ["implicit", "dp"])]
            with self.subTest(trial=trial, options=options + question):
                self.assert_answer(options, self.solve(*options, "--min-radius", *question), best)

    @unittest.skipUnless(importlib.util.find_spec("highspy"), "highspy is not installed")
    def test_against_highs(self):
        rng = random.Random(2)
        for trial in range(8):
            options, d, weight, *allowed = self.random_case(rng, 48)
            k, target = rng.randint(6, 12), sum(weight) * (10 - trial % 2 * 2) // 10
            result = self.solve(*options, "--min-radius", "-k", k, "-t", target)
            radius = 1e99 if result["status"] == "infeasible" else result["objective"]
            peer = Peer(d, weight, *allowed, cost=[1] * 48)
            self.assertLess(peer.most_covered(radius * (1 - 1e-10) - 1e-10, k), target)
            if result["status"] != "infeasible":
                centers = [int(name) - 1 for name in result["centers"]]
                self.assertEqual(result["status"], "optimal")
                self.assertLessEqual(len(centers), k)
                self.assertLessEqual(radius_of(d, centers, weight, target), radius * (1 + 1e-10))

    def test_aggregated_demand_gives_a_good_set_and_no_false_bound(self):
        options = [POINTS, "--min-radius", "-k", 7, "-t", "90%"]
        best = self.solve(*options)["objective"]
        options += ["--param", AGGREGATED, "--checkpoint", "c.h5"]
        early = self.solve(*options, "--gap", "40%")
        self.assertTrue(early["bound"] <= best <= early["objective"] <= 1.05 * best)
        self.assertEqual(self.solve(*options)["objective"], best)

    def test_sums_of_decimals_are_exact(self):
        self.write("g.csv", "from,to,length\na,b,0.1\nb,c,0.2\nc,d,1e12\n")
        options = ["g.csv", "--lengths", "--direction", "out", "--min-radius", "-k", 1, "-t", 3]
        self.assertEqual(self.solve(*options)["objective"], 0.3)

    def test_gap_ranks_and_checkpoints_agree_with_the_proof(self):
        for target in ("100%", "90%"):
            options = [POINTS, "--min-radius", "-k", 7, "-t", target]
            best = self.solve(*options)["objective"]
            shared = self.solve(*options, "--param", LEAST_WORK, ranks=3)
            self.assertEqual((shared["objective"], shared["ranks"]), (best, 3))
            options += ["--checkpoint", f"{target[0]}.h5"]
            early = self.solve(*options, "--gap", "30%")
            self.assertEqual(early["status"], "gap")
            self.assertTrue(early["bound"] <= best <= early["objective"] <= early["bound"] / 0.7)
            again = self.solve(*options, "--time-limit", 1e-9)
            self.assertEqual(
                (again["objective"], again["bound"]), (early["objective"], early["bound"])
            )
            last = self.solve(*options, "--checkpoint-every", 0.001)
            self.assertEqual((last["objective"], last["resumed"]), (best, True))
            self.assertEqual(self.solve(*options)["stats"]["radius_probes"], 0)

    def test_a_checkpoint_is_for_its_own_distances(self):
        options = ["t.csv", "--min-radius", "-k", 1, "--checkpoint", "c.h5"]
        self.write("t.csv", "site,demand,distance\na,x,1\n")
        self.solve(*options)
        self.write("t.csv", "site,demand,distance\na,x,2\n")
        self.assertIn("another instance", self.pcover("solve", *options, code=1).stderr)

    def test_outputs(self):
        self.write("p.csv", "id,x,y\na,0,0\nb,1,1\nc,2,2\nd,50,0\n")
        files = ["-o", "r.h5", "-o", "r.geojson", "--assignments", "a.csv", "--plot", "m.svg"]
        text = self.pcover("solve", "p.csv", "--min-radius", "-k", 1, "-t", 3, *files).stdout
        self.assertIn(f"optimal: 1 center covers 3 of 4 (75%) within radius {math.sqrt(2)}", text)
        self.assertIn(repr(math.sqrt(2)), self.read("r.geojson"))
        owners = [row["center"] for row in csv.DictReader(self.read("a.csv").splitlines())]
        self.assertEqual(owners, ["b", "b", "b", ""])
        text = self.pcover("solve", "p.csv", "--min-radius", "-k", 0, *files).stdout
        self.assertRegex(text, "^infeasible: at no radius")

    def test_check_finds_the_radius_and_false_claims(self):
        self.write("p.csv", "id,x,y\na,0,0\nb,3,4\nc,6,8\n")
        check = ["check", "p.csv", "--min-radius", "--centers"]
        found = self.pcover(*check, self.write("c.txt", "a\n"), "--json").stdout
        self.assertEqual(json.loads(found)["radius"], 10)
        true = self.solve("p.csv", "--min-radius", "-k", 1)
        for change in ({"objective": 4, "bound": 4}, {"bound": 4}, {"centers": ["a"]}):
            self.pcover(*check, self.write("r.json", json.dumps(true | change)), code=1)

    def test_bad_usage(self):
        sets = ROOT / "inputs" / "skills.sets"
        for words in (
            [POINTS],
            [POINTS, "-k", 2, "-r", 5],
            [POINTS, "-k", 2, "--curve"],
            [sets, "-k", 2],
        ):
            self.assertIn(
                "--min-radius", self.pcover("solve", *words, "--min-radius", code=2).stderr
            )


if __name__ == "__main__":
    unittest.main()
