"""Runs PackingSolver on a problem from standard input. It needs its own, newer Python."""

import json
import sys

import packingsolver
from packingsolver import irregular


def solve(problem):
    builder = irregular.InstanceBuilder()
    builder.set_objective(packingsolver.Objective.BinPackingWithLeftovers)
    builder.set_leftover_mode(irregular.LeftoverMode.Left)
    pieces = sum(item["copies"] for item in problem["items"])
    builder.add_bin_type(irregular.build_rectangle(*problem["size"]), copies=pieces)
    for item in problem["items"]:
        outline, *holes = (irregular.build_shape(ring) for ring in item["rings"])
        builder.add_item_type(
            irregular.ShapeWithHoles(outline, holes),
            allowed_rotations=[(angle, angle, False) for angle in item["angles"]],
            copies=item["copies"],
        )
    parameters = irregular.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = problem["seconds"], 0
    solution = irregular.optimize(builder.build(), parameters).solution
    bins = [solution.bin(k) for k in range(solution.number_of_different_bins())]
    return [
        (b.copies, [(i.item_type_id, i.bl_corner.x, i.bl_corner.y, i.angle) for i in b.items])
        for b in bins
    ]


if __name__ == "__main__":
    print(json.dumps(solve(json.load(sys.stdin))))
