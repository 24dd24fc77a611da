namespace SpecializedDG.Handwritten;

/// <summary>A periodic unit box with the same number of cells along each axis, numbered with x fastest.</summary>
internal sealed record Grid(int Dimension, int CellsPerAxis)
{
    public int CellCount { get; } = Power(CellsPerAxis, Dimension);

    public static int Power(int factor, int exponent) => exponent == 0 ? 1 : factor * Power(factor, exponent - 1);

    /// <summary>The place along an axis of an item of a cube with this many items a side.</summary>
    public static int Digit(int item, int axis, int side) => item / Power(side, axis) % side;

    /// <summary>For each cell, the next one along an axis.</summary>
    public int[] UpperNeighbours(int axis)
    {
        var stride = Power(CellsPerAxis, axis);
        return [.. Enumerable.Range(0, CellCount)
            .Select(cell => cell + (stride * (Digit(cell, axis, CellsPerAxis) == CellsPerAxis - 1 ? 1 - CellsPerAxis : 1)))];
    }

    /// <summary>The coordinate of a point of a cell, whose reference coordinate lies in [-1, 1].</summary>
    public double Coordinate(int cell, int axis, double reference) =>
        (Digit(cell, axis, CellsPerAxis) + ((reference + 1) / 2)) / CellsPerAxis;

    /// <summary>Where a point of a tensor rule lies in a cell.</summary>
    public double[] Position(int cell, int point, GaussRule rule)
    {
        var position = new double[Dimension];
        for (var axis = 0; axis < Dimension; axis++)
        {
            position[axis] = Coordinate(cell, axis, rule.Nodes[Digit(point, axis, rule.Nodes.Count)]);
        }

        return position;
    }

    /// <summary>The reference coordinates of a point of a tensor rule.</summary>
    public double[] Reference(int point, GaussRule rule) =>
        [.. Enumerable.Range(0, Dimension).Select(axis => rule.Nodes[Digit(point, axis, rule.Nodes.Count)])];

    /// <summary>The weight of a point of a tensor rule in a mean over a cell.</summary>
    public double Weight(int point, GaussRule rule) =>
        Enumerable.Range(0, Dimension).Aggregate(1.0, (weight, axis) => weight * rule.Weights[Digit(point, axis, rule.Nodes.Count)]);
}
