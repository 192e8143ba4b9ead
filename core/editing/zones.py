"""Keep-out zones. They belong to a stock, so every sheet of that stock has them."""

from dataclasses import replace

from core.model import Contour, Job


def add_zone(job: Job, stock: int, zone: Contour) -> Job:
    return _with_zones(job, stock, (*job.stock[stock].zones, zone))


def remove_zone(job: Job, stock: int, index: int) -> Job:
    zones = job.stock[stock].zones
    return _with_zones(job, stock, zones[:index] + zones[index + 1 :])


def _with_zones(job: Job, index: int, zones: tuple[Contour, ...]) -> Job:
    stock = (replace(s, zones=zones) if k == index else s for k, s in enumerate(job.stock))
    return replace(job, stock=tuple(stock))
