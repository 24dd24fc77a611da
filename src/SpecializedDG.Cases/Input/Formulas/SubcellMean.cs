namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>
/// The mean of a function of place over the part of a cell, or of a face, that a node stands for. Only its comparisons move
/// across that part, so where it does not jump it keeps the node's own value to the bit.
/// </summary>
internal sealed class SubcellMean(Mesh mesh, GaussRule rule, PointFunction function)
{
    /// <summary>A box that holds a jump is halved until it is this share of the part, which places an edge to 2e-4 of a cell.</summary>
    private const double Finest = 1.0 / 1024;

    /// <summary>Samples keep this share of a box from its sides, so that a jump on a face belongs to neither cell.</summary>
    private const double Inset = 1e-6;

    /// <summary>A point within this share of a cell from a face lies on it. No node comes that near.</summary>
    private const double OnFace = 1e-4;

    private readonly int samples = (int)Math.Pow(3, mesh.Dimension);

    /// <summary>Takes the point's coordinates, and those just inside its cell.</summary>
    public double At(ReadOnlySpan<double> point, ReadOnlySpan<double> inside)
    {
        Span<double> lower = [.. inside], upper = [.. inside], own = [0];
        foreach (var (axis, line) in mesh.Axes.Index())
        {
            var place = line.CellsBelow(point[axis]);
            var (cell, edge) = (Math.Clamp((int)place, 0, line.Cells - 1), 0.0);
            for (var i = 0; Math.Abs(place - Math.Round(place)) > OnFace && i < rule.Nodes.Count && edge < place - cell; i++)
            {
                lower[axis] = line.Coordinate(cell, (2 * edge) - 1);
                upper[axis] = line.Coordinate(cell, (2 * (edge += rule.Weights[i])) - 1);
            }
        }

        // A branch need not hold at a node that lies outside it.
        function(new(point, inside, 0), own);
        return Mean(point, lower, upper, 1) is var mean && double.IsFinite(mean) ? mean : own[0];
    }

    private double Mean(ReadOnlySpan<double> point, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double share)
    {
        Span<double> on = stackalloc double[3 * samples], within = stackalloc double[3 * samples], values = stackalloc double[samples];
        for (var (axis, stride) = (0, 1); axis < 3; axis++, stride *= 3)
        {
            on.Slice(axis * samples, samples).Fill(point[axis]);
            for (var i = 0; i < samples; i++)
            {
                within[(axis * samples) + i] =
                    lower[axis] + ((upper[axis] - lower[axis]) * (0.5 + (((i / stride % 3) - 1) * (0.5 - Inset))));
            }
        }

        function(new(on, within, 0), values);
        var axisToCut = share > Finest ? Roughest(values, lower, upper) : -1;
        if (axisToCut < 0)
        {
            return values[samples / 2];
        }

        Span<double> belowMiddle = [.. upper], aboveMiddle = [.. lower];
        belowMiddle[axisToCut] = aboveMiddle[axisToCut] = (lower[axisToCut] + upper[axisToCut]) / 2;
        return (Mean(point, lower, belowMiddle, share / 2) + Mean(point, aboveMiddle, upper, share / 2)) / 2;
    }

    // Of the axes along which the values change, that on which the box is longest in cells; or -1.
    private int Roughest(ReadOnlySpan<double> values, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        var (best, longest) = (-1, 0.0);
        for (var (axis, stride) = (0, 1); axis < mesh.Dimension; axis++, stride *= 3)
        {
            var length = mesh.Axes[axis].CellsBelow(upper[axis]) - mesh.Axes[axis].CellsBelow(lower[axis]);
            for (var i = 0; i < samples && length > longest; i++)
            {
                (best, longest) = i / stride % 3 > 0 && !values[i].Equals(values[i - stride]) ? (axis, length) : (best, longest);
            }
        }

        return best;
    }
}
