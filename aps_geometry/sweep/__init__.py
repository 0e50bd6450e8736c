"""Solving many games, on local processes or a cluster, with a log that survives a kill."""

from aps_geometry.sweep.chart import draw_sweep
from aps_geometry.sweep.log import read_sweep
from aps_geometry.sweep.record import Record
from aps_geometry.sweep.running import Sweep, sweep
from aps_geometry.sweep.summary import Estimate, Summary, summarize
from aps_geometry.sweep.tasks import Task, folder, grid

__all__ = [
    "Estimate",
    "Record",
    "Summary",
    "Sweep",
    "Task",
    "draw_sweep",
    "folder",
    "grid",
    "read_sweep",
    "summarize",
    "sweep",
]
