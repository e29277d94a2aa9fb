"""`pcover decompose`, and `--td` on good and broken decompositions."""

import unittest

from harness import SHARED_DATA, Case

PATH = "p tw 5 4\n1 2\n2 3\n3 4\n4 5\n"
HEADER = "s td 3 3 5\n"
BAGS = "b 1 1 2 3\nb 2 3 4\nb 3 4 5\n"
EDGES = "1 2\n2 3\n"

BROKEN = [
    ("c nothing\n", "holds no tree decomposition"),
    (BAGS + EDGES, ":1: expected the header"),
    ("s td 3 3 6\n" + BAGS + EDGES, ":1: the decomposition is of 6 vertices"),
    ("s td 3 4 5\n" + BAGS + EDGES, ":1: the header says that the largest bag has 4"),
    ("s td 3 2 5\n" + BAGS + EDGES, ":2: bag 1 has more than"),
    ("s td 2000000000 3 5\n" + BAGS + EDGES, ":1: the header promises 2000000000 bags"),
    (HEADER + HEADER, ":2: a second header"),
    (HEADER + BAGS + "b 3 5\n", ":5: more bags"),
    (HEADER + "b 1 1 2 3\nb 2 3 4\nb 2 4 5\n" + EDGES, ":4: bag 2 is given twice"),
    (HEADER + "b 1 1 2 6\n", ":2: "),
    (HEADER + "b 1 1 2 3\n1 2\nb 2 3 4\n", ":4: a bag follows an edge"),
    (HEADER + BAGS + "1 2\n2\n", ":6: "),
    (HEADER + BAGS + "1 2\n", "3 bags need 2 edges"),
    (HEADER + BAGS + EDGES + "1 3\n", ":7: the bags do not form a tree"),
    (HEADER + BAGS + "2 3\n3 2\n", "close a cycle"),
    (HEADER + BAGS + "1 2\n3 3\n", "close a cycle"),
    (HEADER + BAGS + "1 3\n3 2\n", "vertex 3 is in bags 1 and 2, but not"),
    (HEADER + "b 1 1 2 3\nb 2 3 4\nb 3 4\n" + EDGES, "vertex 5 is in no bag"),
    (HEADER + "b 1 1 2 3\nb 2 3 4\nb 3 5\n" + EDGES, "the edge between vertices 5 and 4"),
    (HEADER + "b 1 1 2 3\nb 2 3 4 4\nb 3 4 5\n" + EDGES, "bag 2 holds vertex 4 twice"),
]


class TreeDecompositions(Case):
    def with_td(self, graph, td, *options, code=0):
        return self.pcover("solve", graph, "--method", "dp", "--td", td, *options, code=code)

    def test_the_given_decomposition_is_the_one_that_is_used(self):
        self.write("path.gr", PATH)
        self.write("wide.td", "s td 1 5 5\nb 1 1 2 3 4 5\n")
        self.write("middle.td", "c a comment\ns td 1 5 5\n\nb 1 3 2 4 1 5\n")
        for td, width in ("wide.td", 1), ("middle.td", 2):
            result = self.solve("path.gr", "-k", 1, "--method", "dp", "--td", td)
            self.assertEqual((result["objective"], result["stats"]["max_width"]), (3, width))

    def test_each_broken_rule_is_named(self):
        self.write("path.gr", PATH)
        for text, message in BROKEN:
            with self.subTest(message):
                done = self.with_td("path.gr", self.write("bad.td", text), "-k", 1, code=1)
                self.assertIn("bad.td:", done.stderr)
                self.assertIn(message, done.stderr)

    def test_what_decompose_writes_is_read_back_for_every_problem(self):
        self.pcover("generate", "planar", "-n", 49, "--seed", 1, "-o", "roads.gr")
        self.write("ring.hgr", "p hs 6 6\n1 2 3\n2 3\n3 4\n4 5 6\n5 6\n6 1\n")
        for name, k, *problem in (
            ("roads.gr", 5),
            ("roads.gr", 9, "--problem", "vertex-cover"),
            ("ring.hgr", 1),
        ):
            self.pcover("decompose", name, "-o", "made.td", *problem)
            given = self.solve(name, "-k", k, "--method", "dp", "--td", "made.td", *problem)
            self.assertEqual(given["status"], "optimal")
            self.assertEqual(given["stats"]["dp_runs"], 1)
            self.assertEqual(given["objective"], self.solve(name, "-k", k, *problem)["objective"])

    def test_a_settled_question_needs_no_wide_table(self):
        edges = [f"{u} {v}\n" for v in range(1, 41) for u in range(1, v)]
        self.write("clique.gr", f"p tw 40 {len(edges)}\n" + "".join(edges))
        self.write("one.td", "s td 1 40 40\nb 1 " + " ".join(map(str, range(1, 41))))
        result = self.solve("clique.gr", "-k", 1, "--method", "dp", "--td", "one.td")
        self.assertEqual((result["objective"], result["stats"]["dp_runs"]), (40, 0))

    def test_lengths_that_labels_cannot_count_are_a_usage_error(self):
        self.write("zero.gr", "p sp 4 2\na 1 2 0\na 3 4 1\n")
        self.write("one.td", "s td 1 4 4\nb 1 1 2 3 4\n")
        done = self.with_td("zero.gr", "one.td", "--lengths", "-r", 1, "-k", 1, code=2)
        self.assertIn("positive edge lengths", done.stderr)

    @unittest.skipUnless(SHARED_DATA.is_dir(), "the PACE samples are not here")
    def test_the_samples_of_the_pace_validator(self):
        for td in sorted(SHARED_DATA.glob("formats/td-validate/*/*.td")):
            # Blank lines are harmless, and a graph without vertices is judged by its own reader.
            if td.stem not in ("empty", "empty-line-in-td"):
                with self.subTest(td.name):
                    code = int(td.parent.name != "valid")
                    self.with_td(td.with_suffix(".gr"), td, "-k", 1, code=code)


if __name__ == "__main__":
    unittest.main()
