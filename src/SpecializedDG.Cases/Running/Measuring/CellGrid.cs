namespace SpecializedDG.Cases.Running;

/// <summary>A tensor grid of points in the reference cell [-1, 1]^d, numbered with x fastest.</summary>
internal sealed class CellGrid
{
    public CellGrid(double[][] axes, double[]? axisWeights = null)
    {
        (Axes, Count) = (axes, axes.Aggregate(1, (count, axis) => count * axis.Length));
        Weights = new double[axisWeights is null ? 0 : Count];
        for (var point = 0; point < Weights.Length; point++)
        {
            Weights[point] = 1;
            for (var axis = 0; axis < axes.Length; axis++)
            {
                Weights[point] *= axisWeights![Index(point, axis)];
            }
        }
    }

    public double[][] Axes { get; }

    public int Count { get; }

    /// <summary>The weight of each point in a mean; empty unless the grid is a quadrature rule.</summary>
    public double[] Weights { get; }

    public static CellGrid Gauss(int pointsPerAxis, int dimension)
    {
        var rule = new GaussRule(pointsPerAxis);
        return Alike([.. rule.Nodes], dimension, [.. rule.Weights]);
    }

    /// <summary>Evenly spaced points, the outermost at ±<paramref name="reach"/>.</summary>
    public static CellGrid Even(int count, int dimension, double reach) =>
        Alike([.. Enumerable.Range(0, count).Select(i => reach * ((2 * i) - (count - 1)) / (count - 1))], dimension, null);

    /// <summary>The centres of the equal parts of a cell.</summary>
    public static CellGrid Centres(int parts, int dimension) =>
        parts == 1 ? Alike([0], dimension, null) : Even(parts, dimension, reach: 1 - (1.0 / parts));

    /// <summary>The mesh whose cells are those parts.</summary>
    public static Mesh Divided(Mesh mesh, int parts)
    {
        double Face(Axis axis, int i) => axis.Coordinate(i / parts, (2.0 * (i % parts) / parts) - 1);
        Axis Divide(Axis axis) => Axis.Between([.. Enumerable.Range(0, axis.Cells * parts).Select(i => Face(axis, i)), axis.Upper]);
        return new(mesh.Coordinates, [.. mesh.Axes.Select(Divide)]) { Radius = mesh.Radius };
    }

    /// <summary>A point's place along an axis.</summary>
    public int Index(int point, int axis)
    {
        for (var faster = 0; faster < axis; faster++)
        {
            point /= Axes[faster].Length;
        }

        return point % Axes[axis].Length;
    }

    public double Reference(int point, int axis) => Axes[axis][Index(point, axis)];

    public Sampler SamplerOf(Solution solution) => solution.CreateSampler([.. Axes]);

    private static CellGrid Alike(double[] points, int dimension, double[]? weights) =>
        new([.. Enumerable.Repeat(points, dimension)], weights);
}
