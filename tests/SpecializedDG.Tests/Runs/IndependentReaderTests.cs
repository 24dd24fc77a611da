namespace SpecializedDG.Tests.Runs;

public class IndependentReaderTests
{
    [TheoryNeeding("python:meshio")]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Meshio_finds_the_polynomial_in_the_vtk_series(int dimension) => Read(dimension, "vtk", """
        import meshio, xml.etree.ElementTree as xml
        frames = xml.parse('solution.pvd').findall('Collection/DataSet')
        assert [float(frame.get('timestep')) for frame in frames] == [0, 0.005, 0.01]
        xml.parse(frames[2].get('file'))
        mesh = meshio.read(frames[0].get('file'))
        x, y, z = mesh.points.T
        assert np.allclose(mesh.point_data['rho'], 3 + x**2 + 2*y + 4*z, rtol=1e-13, atol=0)
        assert np.allclose(mesh.point_data['p'], 2, rtol=1e-13, atol=0)
        assert mesh.point_data['m'].shape == (len(x), 3) and not mesh.point_data['change_p'].any()
        assert len(np.unique(x)) > 4

        # The subcells fill the box, each with its corners in VTK's order.
        (cells,) = mesh.cells
        assert cells.type == ['line', 'quad', 'hexahedron'][d - 1]
        corners = mesh.points[cells.data] - mesh.points[cells.data[:, :1]]
        order = [[0,0,0], [1,0,0], [1,1,0], [0,1,0], [0,0,1], [1,0,1], [1,1,1], [0,1,1]][:2**d]
        assert (np.sign(corners) == order).all()
        assert np.isclose(corners.max(axis=1)[:, :d].prod(axis=1).sum(), [3, 3, 6][d - 1])
        """);

    [TheoryNeeding("python:h5py")]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void H5py_finds_the_polynomial_on_an_even_grid(int dimension) => Read(dimension, "hdf5", """
        import h5py
        assert h5py.File('frames/frame-0001.h5').attrs['t'] == 0.005
        file = h5py.File('frames/frame-0000.h5')
        axes = np.meshgrid(*[file[name][:] for name in 'xyz'[:d]][::-1], indexing='ij')[::-1]
        x, y, z = (list(axes) + [0, 0])[:3]
        assert file['rho'].shape == x.shape and np.allclose(np.diff(file['x'][:]), 3 / len(file['x']))
        assert np.allclose(file['rho'][:], 3 + x**2 + 2*y + 4*z, rtol=1e-13, atol=0)
        assert np.allclose(file['p'][:], 2, rtol=1e-13, atol=0) and not file['change_p'][:].any()
        """);

    private static void Read(int dimension, string format, string script)
    {
        using var work = new Workspace(SmallCases.Polynomial(dimension));
        work.Run("a", $$"""output={"every": 0.005, "formats": ["{{format}}"], "changes": ["p"]}""");

        var result = ExternalProgram.Run(
            Tools.Python, "-c", $"import os, sys, numpy as np\nos.chdir(sys.argv[1])\nd = {dimension}\n{script}", work.PathOf("a"));

        Assert.True(result.Status == 0, result.Error);
    }
}
