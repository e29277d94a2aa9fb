"""The commands that start pcover on a number of ranks: for real, or on a simulated cluster."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

CORES_A_NODE = 32

PLATFORM = """<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="n" suffix="" radical="0-{last}" core="{cores}" speed="1Gf"
           bw="12.5GBps" lat="1us" loopback_bw="100GBps" loopback_lat="0.3us"/>
</platform>
"""

# A simulated core computes as fast as this one. SimGrid's default charges each empty probe 100 us
# and more, a hundred times what a real one costs.
SMPI_SETTINGS = [
    "--cfg=smpi/host-speed:1Gf",
    "--cfg=smpi/iprobe:1e-6",
    "--cfg=smpi/test:1e-6",
    "--cfg=smpi/grow-injected-times:no",
    "--cfg=contexts/stack-size:4096",
    "--log=root.thresh:error",
]


def native_binary() -> str:
    """As the job scripts find it: $PCOVER, else PATH, else build/."""
    places = [ROOT / "build" / "pcover", ROOT.parent.parent / "bin" / "pcover"]
    found = os.environ.get("PCOVER") or shutil.which("pcover")
    return found or str(next((place for place in places if place.is_file()), places[0]))


def simulated_binary() -> str:
    """$PCOVER_SMPI, or else the checkout built by smpicc."""
    if "PCOVER_SMPI" in os.environ:
        return os.environ["PCOVER_SMPI"]
    if not shutil.which("smpicc") or not (ROOT / "CMakeLists.txt").is_file():
        sys.exit("scaling: a simulation needs SimGrid (libsimgrid-dev) and pcover's sources")
    build = ROOT / "build-smpi"
    for words in (["-S", ROOT, "-B", build, "-DCMAKE_C_COMPILER=smpicc"], ["--build", build]):
        subprocess.run(["cmake", *map(str, words)], stdout=subprocess.DEVNULL, check=True)
    return str(build / "pcover")


def cores() -> int:
    """mpirun has a slot for each core, however many hardware threads that has."""
    folder = Path("/sys/devices/system/cpu")
    lists = {folder / f"cpu{cpu}/topology/thread_siblings_list" for cpu in os.sched_getaffinity(0)}
    return len({path.read_text() if path.exists() else path for path in lists})


def available_ranks(launcher: str) -> int:
    if launcher == "slurm":
        if "SLURM_NTASKS" not in os.environ:
            sys.exit("scaling: this is no SLURM job; submit slurm/scaling.sbatch")
        return int(os.environ["SLURM_NTASKS"])
    return 64 if launcher == "smpi" else cores()


def simulation(ranks: int, folder: Path) -> list[str]:
    platform, hosts = folder / "platform.xml", folder / "hosts"
    platform.write_text(PLATFORM.format(last=(ranks - 1) // CORES_A_NODE, cores=CORES_A_NODE))
    hosts.write_text("".join(f"n{rank // CORES_A_NODE}\n" for rank in range(ranks)))
    start = ["smpirun", "-np", str(ranks), "-platform", str(platform), "-hostfile", str(hosts)]
    return [*start, *SMPI_SETTINGS, simulated_binary()]


def pcover_on(launcher: str, ranks: int, folder: Path) -> list[str]:
    """The words before `solve`."""
    if launcher == "smpi":
        return simulation(ranks, folder)
    default = "srun --mpi=pmix" if launcher == "slurm" else "mpirun"
    words = shlex.split(os.environ.get("PCOVER_LAUNCHER") or default)
    if Path(words[0]).name == "srun":
        # As few nodes as hold the ranks; srun would spread them over all.
        nodes = int(os.environ.get("SLURM_JOB_NUM_NODES", "1"))
        words.append(f"--nodes={-(-ranks * nodes // available_ranks('slurm'))}")
    return [*words, "-n", str(ranks), native_binary()]
