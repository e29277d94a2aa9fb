"""The three questions, and how their answers are presented."""

import random
import re
import unittest

from harness import ROOT, SHARED_DATA, Case
from samples import TABLE, TOWNS, path


class Questions(Case):
    def setUp(self):
        super().setUp()
        self.write("path.gr", path(10))
        self.write("towns.csv", TOWNS)
        self.write("table.csv", TABLE)

    def scores(self, *arguments):
        result = self.solve(*arguments)
        return result["status"], result["objective"], result["bound"]

    def test_most_weight(self):
        self.assertEqual(self.scores("path.gr", "-k", 2), ("optimal", 6, 6))
        self.assertEqual(self.scores("path.gr", "-k", 1, "-r", 3), ("optimal", 7, 7))

    def test_only_a_graph_with_small_separators_is_solved_at_multipliers(self):
        draw = random.Random(1).randrange
        self.write("expander.edges", "".join(f"{draw(70)} {draw(70)}\n" for _ in range(200)))
        self.write("strip.edges", "".join(f"{v // 3} {v // 3 + 1 + draw(6)}\n" for v in range(600)))
        small = "many_centers=0,small_component=0,plain_methods=off,regions_first_entries=0"
        small += ",local_ball_reach=0"
        one_tree = self.solve("expander.edges", "-k", 8, "--param", small)
        priced = self.solve("expander.edges", "-k", 8, "--param", small + ",expander_level=1")
        strip = self.solve("strip.edges", "-k", 30, "--param", small)
        self.assertEqual(one_tree["objective"], priced["objective"])
        self.assertEqual(one_tree["stats"]["prices"], 0)
        self.assertGreater(min(priced["stats"]["prices"], strip["stats"]["prices"]), 0)

    def test_no_centers_and_more_than_there_are(self):
        self.assertEqual(self.scores("path.gr", "-k", 0), ("optimal", 0, 0))
        self.assertEqual(self.scores("path.gr", "-k", 10**30), ("optimal", 10, 10))

    def test_decision(self):
        self.assertEqual(self.solve("path.gr", "-k", 2, "-t", 6)["status"], "yes")
        result = self.solve("path.gr", "-k", 2, "-t", 7)
        self.assertEqual((result["status"], result["bound"]), ("no", 6))
        text = self.pcover("solve", "path.gr", "-k", 2, "-t", 7).stdout
        self.assertRegex(text, "^no: 2 centers cannot cover 7")

    def test_shares_round_up_exactly(self):
        self.assertEqual(self.scores("path.gr", "-t", "90%"), ("optimal", 3, 3))
        self.assertEqual(self.scores("path.gr", "-t", "91%"), ("optimal", 4, 4))
        self.assertEqual(self.scores("path.gr", "-t", 0), ("optimal", 0, 0))

    def test_decimals_stay_exact(self):
        self.write("pair.txt", "a b\n")
        self.write("weights.txt", "a 0.1\nb 0.2\n")
        options = ["pair.txt", "--weights", "weights.txt", "-k", 1]
        self.assertIn('"covered": 0.3,', self.pcover("solve", *options, "--json").stdout)
        self.assertEqual(self.solve(*options, "-t", "0.3")["status"], "yes")
        self.assertEqual(self.solve(*options, "-t", "0.30001")["status"], "no")

    def test_fewest_centers_counts_centers_whatever_the_decimals(self):
        self.assertEqual(self.scores("towns.csv", "-r", 1.5, "-t", "72.5"), ("optimal", 2, 2))

    def test_fixed_centers_count_and_are_marked(self):
        self.write("fixed.txt", "f\n")
        options = ["towns.csv", "-r", 1.5, "--fixed", "fixed.txt"]
        result = self.solve(*options, "-k", 2)
        self.assertEqual((result["centers"], result["fixed"]), (["f", "b"], ["f"]))
        self.assertEqual((result["covered"], result["alone"]), (61, [1, 60]))
        self.assertRegex(self.pcover("solve", *options, "-k", 2).stdout, r"\nf +1  fixed\nb +60\n")
        self.assertIn("fixed", self.pcover("solve", *options, "-k", 0, code=1).stderr)

    def test_unreachable_target(self):
        result = self.solve("table.csv", "-r", 5, "-t", "100%")
        self.assertEqual((result["status"], result["bound"]), ("infeasible", 2))
        self.assertEqual(result["unreachable"], ["z"])
        text = self.pcover("solve", "table.csv", "-r", 5, "-t", "100%").stdout
        self.assertIn("at most 2 of 3 (66.66%) can be covered", text)
        self.assertIn("1 element out of reach: z", text)

    def test_only_the_first_thousand_unreachable_are_named(self):
        self.write("long.gr", path(1500))
        self.write("sites.txt", "1\n")
        result = self.solve("long.gr", "--sites", "sites.txt", "-t", "100%")
        self.assertEqual(result["unreachable"], [str(v) for v in range(3, 1003)])
        self.assertEqual(result["unreachable_count"], 1498)

    def test_warning_when_nothing_covers_anything(self):
        done = self.pcover("solve", "table.csv", "-r", 0.5, "-k", 1)
        self.assertRegex(done.stderr, "radius.*unit|unit.*radius|-r .*unit")
        self.assertEqual(self.pcover("solve", "table.csv", "-r", 0.5, "-k", 1, "-q").stderr, "")

    def test_curve(self):
        self.assertEqual(self.solve("path.gr", "-k", 5, "--curve")["curve"], [3, 6, 9, 10, 10])
        self.write("fixed.txt", "1\n10\n")
        result = self.solve("path.gr", "-k", 3, "--curve", "--fixed", "fixed.txt")
        self.assertEqual(result["curve"], [None, 4, 7])

    def test_no_center_is_useless(self):
        result = self.solve("towns.csv", "-r", 1.5, "-k", 6)
        self.assertEqual(result["covered"], result["total"])
        self.assertGreater(min(result["alone"]), 0)

    def test_json_has_every_key(self):
        result = self.solve("path.gr", "-k", 2, "--method", "implicit", "--memory-limit", "64M")
        self.assertEqual((result["method"], result["ranks"]), ("implicit", 1))
        self.assertEqual((result["total"], result["memory_limit"]), (10, 64 << 20))
        self.assertIs(result["resumed"], False)
        self.assertGreater(result["seconds"], 0)
        header = (ROOT / "src/model/result.h").read_text()
        counters = re.findall(r"X\((\w+), (?:SUM|MAX)\)", header)
        self.assertIn("dp_runs", counters)
        self.assertLessEqual(set(counters), set(result["stats"]))
        for key in ("subproblems", "dp_runs", "messages", "busy_seconds", "idle_seconds"):
            self.assertEqual(len(result["stats"][f"{key}_by_rank"]), 1)

    def test_decomposition_from_a_file(self):
        self.assertIn("width 1", self.pcover("decompose", "path.gr", "-o", "path.td").stderr)
        options = ["-k", 2, "--method", "dp", "--td", "path.td"]
        self.assertEqual(self.scores("path.gr", *options), ("optimal", 6, 6))
        self.write("longer.gr", path(11))
        self.assertIn("path.td:", self.pcover("solve", "longer.gr", *options, code=1).stderr)


@unittest.skipUnless(SHARED_DATA.is_dir(), "needs the public data sets")
class PublishedAnswers(Case):
    def test_san_francisco(self):
        table = SHARED_DATA / "sites/SF_network_distance_candidateStore_16_censusTract_205_new.csv"
        self.assertEqual(self.solve(table, "-r", 5000, "-k", 4)["covered"], 875247)
        self.assertEqual(self.solve(table, "-r", 5000, "-t", "100%")["objective"], 8)

    def test_swain(self):
        result = self.solve(SHARED_DATA / "sites/swain55_nodes.csv", "-r", 10, "-k", 9, "--curve")
        self.assertEqual(result["curve"], [425, 502, 548, 581, 609, 625, 633, 638, 640])


if __name__ == "__main__":
    unittest.main()
