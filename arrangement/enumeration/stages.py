"""The names by which an enumeration tells its watch what it is doing."""

from typing import TYPE_CHECKING

from arrangement.watch import Watch

if TYPE_CHECKING:
    from arrangement.compiler.loading import Kernel

INSERTING = "inserting hyperplanes"
COMPILING = "compiling, which is needed only once"
FINDING_FACES = "finding faces"
FINDING_REGIONS = "finding regions"
BUILDING_GRAPH = "building the graph"


def wait_for(kernel: "Kernel", watch: Watch) -> bool:
    """Load a kernel, in a stage of its own if it must be compiled. False if there can be none."""
    if kernel.is_ready():
        return True
    stage = watch.stage
    watch.tick(COMPILING, watch.done, watch.total, watch.found)
    is_loaded = kernel.wait(watch)
    watch.tick(stage, watch.done, watch.total, watch.found)
    return is_loaded
