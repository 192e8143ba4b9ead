"""The benchmark's jobs, read with the product's own readers."""

from dataclasses import replace

from core.formats.inputs import combine, read_input
from core.formats.reading import ReadOptions
from core.model import Job, Margins, Objective, Stock

# Sheet length and width, gap and margin.
JOBS = {
    "switchboard": (2500, 1250, 5, 10),
    "laser_mix": (1000, 600, 2, 5),
    "cabinet": (2500, 1250, 8, 10),
    "kit": (1220, 610, 2, 5),
}


def instance_names(data):
    return sorted(path.stem for path in (data / "instances").glob("*.json"))


def job_named(data, name, multiple=1, sheet=None):
    if name not in JOBS:
        reading = read_input(data / "instances" / f"{name}.json", ReadOptions())
        return Job(reading.parts, (reading.stock,), objective=Objective.ROLL)
    length, width, gap, margin = JOBS[name]
    parts = combine([read_input(data / "jobs" / f"{name}.csv", ReadOptions())])
    parts = tuple(replace(part, quantity=part.quantity * multiple) for part in parts)
    return Job(parts, (Stock(*(sheet or (length, width))),), gap=gap, margins=Margins.even(margin))
