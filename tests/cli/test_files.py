"""info, convert, decompose and generate."""

import json
import subprocess
import unittest

from harness import Case, command
from samples import TABLE, TOWNS

KINDS = ["grid", "torus", "tree", "planar", "apex", "clique-sum", "geometric", "scale-free"]


class Files(Case):
    def info(self, *arguments):
        return json.loads(self.pcover("info", *arguments, "--json").stdout)

    def assert_has(self, facts, **expected):
        self.assertEqual({key: facts.get(key) for key in expected}, expected)

    def test_info_on_a_graph(self):
        self.write("g.txt", "a b\nb c\nc a\nb a\nd d\nx y\n")
        self.assert_has(
            self.info("g.txt"),
            format="edges",
            vertices=6,
            edges=4,
            repeated_edges=1,
            loops=1,
            components=3,
            largest_component=3,
            width=2,
        )
        self.assertRegex(self.pcover("info", "g.txt").stdout, r"\nwidth +at most 2\n")

    def test_info_needs_no_radius(self):
        self.write("towns.csv", TOWNS)
        self.write("table.csv", TABLE)
        self.assert_has(self.info("towns.csv"), points=6, x=[0, 20], total=73.5, radius=None)
        self.assert_has(self.info("towns.csv", "-r", 1.5), elements=6, components=3)
        self.assert_has(self.info("table.csv"), sites=2, demands=3, distances=[1, 9])

    def test_convert_there_and_back(self):
        self.write("towns.csv", TOWNS)
        self.pcover("convert", "towns.csv", "towns.h5")
        self.pcover("convert", "towns.h5", "-o", "again.csv")
        self.assertEqual(self.info("towns.h5")["format"], "h5")
        for name in ("towns.h5", "again.csv"):
            self.assert_has(self.solve(name, "-r", 1.5, "-k", 1), centers=["b"], total=73.5)

    def test_each_format_name_means_that_format(self):
        self.write("graph.txt", "1 2\n2 3\n")
        self.write("sets.hgr", "p hs 3 2\n1 2\n2 3\n")
        for source, formats in [
            ("graph.txt", "pace dimacs metis mtx edges h5"),
            ("sets.hgr", "hgr hmetis scp sets"),
        ]:
            for name in formats.split():
                self.pcover("convert", source, "out", "--to", name)
                self.assertEqual(self.info("out", "--format", name)["format"], name)

    def test_a_failed_conversion_leaves_nothing(self):
        self.write("towns.csv", TOWNS)
        self.pcover("convert", "towns.csv", "towns.gr", code=2)
        self.assertEqual([file.name for file in self.folder.iterdir()], ["towns.csv"])

    def test_generate_every_kind(self):
        for kind in KINDS:
            self.pcover("generate", kind, "-n", 1600, "--seed", 1, "-o", "g.gr")
            self.assertGreaterEqual(int(self.read("g.gr").split("p ds ")[1].split()[0]), 1600, kind)

    def test_standard_output_is_added_to(self):
        self.write("log", "earlier\n")
        with open(self.folder / "log", "a") as log:
            words = command("generate", "grid", "-n", 4, "-o", "-", "--to", "pace")
            subprocess.run(words, stdout=log, check=True)
        self.assertRegex(self.read("log"), "^earlier\n(c.*\n)*p ds 4 4\n")

    def test_the_seed_decides(self):
        for name, seed in [("a.gr", 1), ("b.gr", 1), ("c.gr", 2)]:
            self.pcover("generate", "planar", "-n", 100, "--seed", seed, "-o", name)
        self.assertEqual(self.read("a.gr"), self.read("b.gr"))
        self.assertNotEqual(self.read("a.gr"), self.read("c.gr"))

    def test_generate_points_and_a_strip(self):
        self.pcover("generate", "geometric", "-n", 50, "-o", "p.csv")
        self.assert_has(self.info("p.csv"), shape="points", points=50)
        self.pcover("generate", "grid", "-n", 60, "--width", 3, "-o", "g.h5")
        self.assert_has(self.info("g.h5"), edges=97, width=3)


if __name__ == "__main__":
    unittest.main()
