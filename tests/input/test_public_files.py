"""Files as public repositories serve them, where the data folder is at hand."""

import json
import unittest

from harness import SHARED_DATA, Case

# The format, and the candidates and elements; for a graph, its vertices and distinct edges.
SAMPLES = {
    "csv/musae_ENGB_edges.csv": ("edges", 7126, 35324),
    "dimacs/GEOM20.col": ("dimacs", 20, 20),
    "dimacs/anna.col": ("dimacs", 138, 493),
    "dimacs/homer.col": ("dimacs", 561, 1628),
    "dimacs/C125.9.clq": ("dimacs", 125, 6963),
    "edgelist/comments.edgelist": ("edges", 10, 10),
    "hmetis/hypergraph_without_hyperedges.hgr": ("hmetis", 3, 0),
    "hmetis/weighted_hyperedges_and_hypernodes_hypergraph.hgr": ("hmetis", 7, 4),
    "konect/out.dolphins": ("edges", 62, 159),
    "konect/foodweb-baydry.konect": ("edges", 128, 2106),
    "metis/example.graph": ("metis", 4, 2),
    "metis/test.mgraph": ("metis", 766, 1314),
    "metis/tiny_04.graph": ("metis", 7, 11),
    "mtx/chesapeake.mtx": ("mtx", 39, 170),
    "mtx/inf-USAir97.mtx": ("edges", 332, 2126),
    "pace/test_isolated.gr": ("pace", 3, 1),
}
MALFORMED = {"Stranke94.mtx": "expected the size line"}


@unittest.skipUnless(SHARED_DATA.is_dir(), "the public data is not here")
class PublicFiles(Case):
    def test_sizes(self):
        for name, expected in SAMPLES.items():
            facts = json.loads(self.pcover("info", SHARED_DATA / "formats" / name, "--json").stdout)
            second = facts["edges"] if facts["shape"] == "graph" else facts["elements"]
            self.assertEqual((facts["format"], facts["candidates"], second), expected, name)

    def test_every_sample_is_read_or_refused_with_its_cause(self):
        for path in (SHARED_DATA / "formats").glob("*/*"):
            if path.is_file() and path.suffix not in (".td", ".sol"):
                done = self.pcover("solve", path, "-k", 0, code=int(path.name in MALFORMED))
                self.assertIn(MALFORMED.get(path.name, ""), done.stderr)

    def test_the_san_francisco_table(self):
        (table,) = (SHARED_DATA / "sites").glob("SF_network_distance*.csv")
        self.assertEqual(self.solve(table, "-r", 5000, "-k", 4)["objective"], 875247)
        self.assertEqual(self.solve(table, "-r", 5000, "-t", "100%")["objective"], 8)

    def test_swains_curve(self):
        result = self.solve(SHARED_DATA / "sites/swain55_nodes.csv", "-r", 10, "-k", 9, "--curve")
        self.assertEqual(result["curve"], [425, 502, 548, 581, 609, 625, 633, 638, 640])


if __name__ == "__main__":
    unittest.main()
