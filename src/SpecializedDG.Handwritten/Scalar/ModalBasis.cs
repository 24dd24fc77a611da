namespace SpecializedDG.Handwritten.Scalar;

/// <summary>Orthonormal Legendre polynomials of total degree k, tabulated by point and then mode on 2k + 1 Gauss points an axis.</summary>
internal sealed class ModalBasis
{
    public ModalBasis(Grid grid, int degree)
    {
        Rule = new((2 * degree) + 1);
        var axes = Enumerable.Range(0, grid.Dimension).ToArray();
        var modes = Enumerable.Range(0, Grid.Power(degree + 1, grid.Dimension))
            .Select(mode => axes.Select(axis => Grid.Digit(mode, axis, degree + 1)).ToArray())
            .Where(orders => orders.Sum() <= degree).ToArray();
        var points = Enumerable.Range(0, Grid.Power(Rule.Nodes.Count, grid.Dimension)).ToArray();
        (Modes, Points, FacePoints) = (modes.Length, points.Length, points.Length / Rule.Nodes.Count);

        double[] Row(double[] reference, double factor, int derivative = -1) =>
            [.. modes.Select(orders =>
                axes.Aggregate(factor, (product, axis) => product * Legendre(orders[axis], reference[axis], axis == derivative)))];

        double[][] OnFaces(int axis, Func<int, int, double> factor) =>
        [
            .. from side in (int[])[-1, 1]
               from point in points.Where(point => Grid.Digit(point, axis, Rule.Nodes.Count) == 0)
               select Row([.. grid.Reference(point, Rule).Select((x, other) => other == axis ? side : x)], factor(side, point)),
        ];

        Weights = [.. points.Select(point => grid.Weight(point, Rule))];
        Values = [.. points.Select(point => Row(grid.Reference(point, Rule), 1))];
        Slopes = [.. axes.Select(axis => points.Select(point => Row(grid.Reference(point, Rule), 2 * grid.CellsPerAxis, axis)).ToArray())];
        FaceValues = [.. axes.Select(axis => OnFaces(axis, (_, _) => 1))];
        FaceLifts = [.. axes.Select(axis => OnFaces(axis, (side, point) => -side * grid.CellsPerAxis * Weights[point] / Rule.Weights[0]))];
    }

    public GaussRule Rule { get; }

    public int Modes { get; }

    public int Points { get; }

    public int FacePoints { get; }

    public double[] Weights { get; }

    public double[][] Values { get; }

    /// <summary>By axis: the derivatives in space.</summary>
    public double[][][] Slopes { get; }

    /// <summary>By axis: the values on the lower face's points, then on the upper face's.</summary>
    public double[][][] FaceValues { get; }

    /// <summary>Likewise: the share of the flux at a point in each mode's rate of change.</summary>
    public double[][][] FaceLifts { get; }

    public static int ModeCount(int dimension, int degree) => dimension == 1 ? degree + 1 : (degree + 1) * (degree + 2) / 2;

    private static double Legendre(int order, double x, bool derivative)
    {
        double lower = 0, value = 1, lowerSlope = 0, slope = 0;
        for (var n = 0; n < order; n++)
        {
            (lowerSlope, slope) = (slope, lowerSlope + (((2 * n) + 1) * value));
            (lower, value) = (value, ((((2 * n) + 1) * x * value) - (n * lower)) / (n + 1));
        }

        return Math.Sqrt((2 * order) + 1) * (derivative ? slope : value);
    }
}
