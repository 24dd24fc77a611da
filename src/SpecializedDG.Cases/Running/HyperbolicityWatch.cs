using SpecializedDG.Language.Physics;

namespace SpecializedDG.Cases.Running;

/// <summary>
/// Looks for cell means with complex wave speeds, in a law whose waves have no formula that could fail. Eigenvalues are dear,
/// so it samples the cells in an order that spreads evenly over the mesh.
/// </summary>
internal sealed class HyperbolicityWatch(Case source, Solver solver, Communicator ranks)
{
    /// <summary>A look costs as much as some thirty cells' steps, so this keeps all of them to a few percent of a run.</summary>
    private const int CellStepsPerLook = 1024;

    /// <summary>The looks at the start, and the least at the end.</summary>
    private const int LeastLooks = 1024;

    private readonly Law law = source.Law;
    private readonly int cells = solver.Solution.Block.CellCount;
    private readonly double[] means = new double[solver.Solution.Columns.Count];
    private long looks, cellSteps;
    private bool hasWarned;

    // The time, the axis, the place and the means of the first find.
    private double[]? found;

    private TapeRunner Matrices => field ??= new Tape(
        [.. law.State, .. law.Fields],
        [.. Enumerable.Range(0, law.Dimension).SelectMany(axis => law.Matrix(axis).SelectMany(row => row))]).CreateRunner(1);

    public void AfterStep()
    {
        Look(((cellSteps + cells) / CellStepsPerLook) - (cellSteps / CellStepsPerLook));
        cellSteps += cells;
    }

    /// <summary>Looks more closely, and names the first find once. Every rank must call it.</summary>
    public IEnumerable<string> Warnings()
    {
        if (!law.WavesAreBounds || hasWarned)
        {
            return [];
        }

        Look(Math.Max(LeastLooks, looks));
        Span<double> finder = [found is null ? -ranks.Size : -ranks.Rank];
        ranks.Max(finder);
        var first = found is not null && finder[0] == -ranks.Rank ? found : new double[2 + law.Dimension + means.Length];
        ranks.Sum(first);
        return (hasWarned = finder[0] > -ranks.Size) ? [Describe(first)] : [];
    }

    private void Look(long count)
    {
        const double GoldenShare = 0.6180339887498949;
        for (var i = 0; i < Math.Min(count, cells) && law.WavesAreBounds && found is null && !hasWarned; i++, looks++)
        {
            var cell = count >= cells ? i : (int)(looks * GoldenShare % 1 * cells);
            var index = solver.Solution.Block.MeshIndex(cell);
            if (source.Problem.Mesh.IsSolid(index))
            {
                continue;
            }

            solver.Solution.Means(cell, means);
            for (var axis = 0; axis < law.Dimension && found is null; axis++)
            {
                if (Speeds(means, axis) is { IsHyperbolic: false })
                {
                    var place = source.Problem.Mesh.Axes.Select((line, a) => line.Coordinate(index[a]));
                    found = [solver.Progress.Time, axis, .. place, .. means];
                }
            }
        }
    }

    private Spectrum? Speeds(double[] point, int axis)
    {
        var (order, matrices) = (solver.Solution.Columns.Count - law.Fields.Count, Matrices);
        for (var i = 0; i < point.Length; i++)
        {
            matrices.Input(i)[0] = point[i];
        }

        matrices.Run(1);
        return Spectrum.Of([.. Enumerable.Range(axis * order * order, order * order).Select(i => matrices.Output(i)[0])], order);
    }

    private string Describe(double[] find)
    {
        var (axis, point) = ((int)find[1], find[(2 + law.Dimension)..]);
        var place = string.Join(", ", find[2..(2 + law.Dimension)].Select((value, a) => $"{"xyz"[a]} = {value:G6}"));
        var state = string.Join(", ", solver.Solution.Columns.Zip(point, (name, value) => $"{name} = {value:G6}"));
        return $"{source.Path}: {law.Name} is not hyperbolic along {"xyz"[axis]} at t = {find[0]:G6}, {place}, where {state}."
            + $"{Speeds(point, axis)} Short waves grow there, the faster the finer the mesh, so the result cannot be trusted.";
    }
}
