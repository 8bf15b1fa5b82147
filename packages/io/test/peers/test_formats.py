"""Gmsh and SciPy write files, Schwarzkit reads and rewrites them, and VTK, meshio and SciPy read the result.

Run it with `pnpm test:formats`, or with any Python that has these four, once the package is built.
"""

import itertools
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

import gmsh
import meshio
import numpy as np
import scipy.io
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

# The dimension of each shape, and whether its base and its extrusion are recombined. None is a free mesh.
SHAPES = {
    "line": (1, False, None),
    "triangle": (2, False, None),
    "quadrilateral": (2, True, None),
    "tetrahedron": (3, False, None),
    "prism": (3, False, True),
    "hexahedron": (3, True, True),
}
ORDERS = {"linear": (1, 0), "quadratic": (2, 0), "serendipity": (2, 1)}
FORMS = {
    "41": {"MshFileVersion": 4.1, "Binary": 0, "SaveParametric": 0},
    "41-binary": {"MshFileVersion": 4.1, "Binary": 1, "SaveParametric": 0},
    "41-parametric": {"MshFileVersion": 4.1, "Binary": 0, "SaveParametric": 1},
    "22": {"MshFileVersion": 2.2, "Binary": 0, "SaveParametric": 0},
    "22-binary": {"MshFileVersion": 2.2, "Binary": 1, "SaveParametric": 0},
    "22-parametric": {"MshFileVersion": 2.2, "Binary": 1, "SaveParametric": 1},
}
# Skew edges of unit volume, so that no symmetry hides a misplaced node. The cells of the second are inside out.
EDGES = {"upright": [(1, 0, 0), (0.3, 1, 0), (0.2, 0.1, 1)], "mirrored": [(1, 0, 0), (0.3, 1, 0), (0.2, 0.1, -1)]}
FLUX = 'flux <é & "q">'


def convert(folder):
    subprocess.run(["node", Path(__file__).with_name("convert.js"), folder], check=True)


def build(shape, order, edges):
    """Meshes a parallelepiped, a parallelogram or a segment. Returns the size of each group."""
    dimension, *recombined = SHAPES[shape]
    gmsh.clear()
    geo = gmsh.model.geo
    top = (0, geo.addPoint(0, 0, 0, 0.3))
    for edge, recombine in list(zip(edges, [False, *recombined]))[:dimension]:
        side = top
        layers = {} if recombine is None else {"numElements": [4], "recombine": recombine}
        top = geo.extrude([top], *edge, **layers)[1]
    geo.synchronize()
    groups = {"body": top, "body again": top, "côté": side}
    for name, (d, tag) in groups.items():
        gmsh.model.addPhysicalGroup(d, [tag], name=name)
    gmsh.option.setNumber("Mesh.ElementOrder", ORDERS[order][0])
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", ORDERS[order][1])
    gmsh.model.mesh.generate(dimension)
    return {name: len(gmsh.model.mesh.getElements(*entity)[1][0]) for name, entity in groups.items()}


def save(path, form):
    for option, value in FORMS[form].items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    gmsh.write(str(path))


def save_with_data(path, form):
    """Adds the field x + 2 y + 3 z, at two time steps of which the last counts."""
    tags, x, _ = gmsh.model.mesh.getNodes()
    view = gmsh.view.add("height")
    for step in range(2):
        values = step * x.reshape(-1, 3) @ [1, 2, 3]
        gmsh.view.addHomogeneousModelData(view, step, gmsh.model.getCurrent(), "NodeData", tags, values, time=step)
    save(path, form)
    gmsh.view.write(view, str(path))


def read_vtu(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def points_of(grid):
    return vtk_to_numpy(grid.GetPoints().GetData())


class Meshes(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.files = {}
        gmsh.initialize()
        gmsh.option.setNumber("General.Verbosity", 1)
        for shape, order, way in itertools.product(SHAPES, ORDERS, EDGES):
            groups = build(shape, order, EDGES[way])
            named = lambda form: folder / f"{shape}-{order}-{way}-{form}.msh"
            if way == "upright":
                for form in FORMS:
                    save(named(form), form)
                    cls.files[named(form)] = groups
                continue
            for form in ["41", "22-binary"]:
                save_with_data(named(f"{form}-data"), form)
                cls.files[named(f"{form}-data")] = groups
            gmsh.model.mesh.partition(2)
            for form in ["41", "41-binary", "22"]:
                save(named(f"{form}-parts"), form)
                cls.files[named(f"{form}-parts")] = groups
        gmsh.finalize()
        convert(folder)

    def for_each(self, check, having=""):
        paths = [path for path in self.files if having in path.name]
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                check(path, read_vtu(f"{path}.vtu"))

    def test_groups_have_their_elements(self):
        def check(path, grid):
            self.assertEqual(json.loads(Path(f"{path}.json").read_text("utf-8")), self.files[path])
            self.assertEqual(grid.GetNumberOfCells(), self.files[path]["body"])

        self.for_each(check)

    def test_nodes_lie_where_vtk_expects_them(self):
        # Every cell is an affine image of its reference cell, so one affine map must fit all of its nodes.
        def check(_, grid):
            cell = grid.GetCell(0)
            reference = np.reshape(cell.GetParametricCoords(), (-1, 3))
            affine = np.column_stack([reference, np.ones(len(reference))])
            x = points_of(grid)[vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, len(reference))]
            assert_allclose(affine @ np.linalg.pinv(affine) @ x, x, atol=1e-9)

        self.for_each(check)

    def test_measures_are_positive_and_sum_to_one(self):
        def check(_, grid):
            sizes = vtkCellSizeFilter()
            sizes.SetInputData(grid)
            sizes.Update()
            name = ["Length", "Area", "Volume"][grid.GetCell(0).GetCellDimension() - 1]
            measures = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name))
            self.assertGreater(measures.min(), 0)
            self.assertAlmostEqual(measures.sum(), 1, places=9)

        self.for_each(check)

    def test_fields_keep_their_names_and_bits(self):
        def check(path, grid):
            for one in [grid, read_vtu(f"{path}.plain.vtu")]:
                assert_array_equal(vtk_to_numpy(one.GetPointData().GetArray(FLUX)), points_of(grid) * [1, 1, 0])

        self.for_each(check)

    def test_data_come_from_the_last_step(self):
        def check(_, grid):
            height = vtk_to_numpy(grid.GetPointData().GetArray("height"))
            assert_allclose(height, points_of(grid) @ [1, 2, 3], atol=1e-12)

        self.for_each(check, "-data")

    def test_meshio_reads_what_vtk_reads(self):
        def check(path, grid):
            if path.name.startswith("prism-serendipity"):
                return  # meshio has no cell of 15 nodes.
            for suffix in ["vtu", "plain.vtu"]:
                mesh = meshio.read(f"{path}.{suffix}")
                assert_array_equal(mesh.points, points_of(grid))
                assert_array_equal(mesh.point_data[FLUX], points_of(grid) * [1, 1, 0])
                cells = mesh.cells[0].data
                same = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(cells.shape)
                assert_array_equal(np.sort(cells), np.sort(same))

        self.for_each(check, "-41.msh")


class Matrices(unittest.TestCase):
    def test_every_kind_keeps_its_bits(self):
        random = np.random.default_rng(1)
        size = (60, 60)
        real = lambda: random.normal(size=size) * 10.0 ** random.integers(-300, 300, size)
        fields = {"real": real(), "complex": real() + 1j * real(), "integer": random.integers(-99, 99, size)}
        mirrors = {"general": None, "symmetric": np.positive, "skew-symmetric": np.negative, "hermitian": np.conj}
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        matrices = {}

        def write(name, matrix, **options):
            scipy.io.mmwrite(folder / f"{name}.mtx", matrix, **options)
            matrices[name] = matrix

        for (field, full), (symmetry, mirror) in itertools.product(fields.items(), mirrors.items()):
            thin = full * (random.random(size) < 0.5)
            matrix = thin + mirror(thin.T) if mirror else thin[:, :50]
            write(f"{field}-{symmetry}-array", matrix, symmetry=symmetry)
            write(f"{field}-{symmetry}", scipy.sparse.coo_array(matrix), symmetry=symmetry)
            write(f"{field}-vector", full[:, :1])
        write("pattern", scipy.sparse.coo_array((random.random(size) < 0.3) * 1.0), field="pattern")
        convert(folder)

        dense = lambda matrix: matrix.toarray() if scipy.sparse.issparse(matrix) else matrix
        for name, matrix in matrices.items():
            with self.subTest(name):
                assert_array_equal(dense(scipy.io.mmread(folder / f"{name}.mtx.out", spmatrix=False)), dense(matrix))


if __name__ == "__main__":
    unittest.main()
