"""Times VTK's probe filter on tetrahedra, on one thread: vtk_probe.py XYZ CORNERS QUERIES HOSTS.

The inputs are raw float64 and int32 arrays. HOSTS gets the cell that holds each query, or -1.
"""
import json
import sys
import time

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkSMPTools
from vtkmodules.vtkCommonDataModel import VTK_TETRA, vtkCellArray, vtkPolyData, vtkStaticCellLocator, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkProbeFilter


def points_of(path):
    points = vtkPoints()
    points.SetData(numpy_to_vtk(np.fromfile(path).reshape(-1, 3), deep=True))
    return points


def probe(xyz, corners, queries, locator):
    """Each run gets a new grid, so that it builds its locator as we do."""
    cells = vtkCellArray()
    cells.SetData(4, numpy_to_vtkIdTypeArray(corners, deep=True))
    grid = vtkUnstructuredGrid()
    grid.SetPoints(points_of(xyz))
    grid.SetCells(VTK_TETRA, cells)
    numbers = numpy_to_vtk(np.arange(1, len(corners) // 4 + 1, dtype=np.int32), deep=True)
    numbers.SetName("cell")
    grid.GetCellData().AddArray(numbers)
    places = vtkPolyData()
    places.SetPoints(points_of(queries))
    prober = vtkProbeFilter()
    prober.SetInputData(places)
    prober.SetSourceData(grid)
    if locator:
        prober.SetCellLocatorPrototype(locator())
    start = time.perf_counter()
    prober.Update()
    seconds = time.perf_counter() - start
    return seconds, vtk_to_numpy(prober.GetOutput().GetPointData().GetArray("cell")) - 1


def main(xyz, corners, queries, hosts):
    vtkSMPTools.Initialize(1)
    nodes = np.fromfile(corners, dtype=np.int32).astype(np.int64)
    best = {}
    for name, locator in [("default", None), ("static cell locator", vtkStaticCellLocator)]:
        best[name], found = min((probe(xyz, nodes, queries, locator) for _ in range(2)), key=lambda run: run[0])
    found.astype(np.int32).tofile(hosts)
    print(json.dumps(best))


main(*sys.argv[1:])
