using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>Puts a problem's fields and initial state on the grid. Padding lanes copy the nearest cell, so that they compute no nonsense.</summary>
internal sealed unsafe class InitialData(Discretisation d)
{
    private const int PointsPerBatch = 4096;

    private readonly Arena arena = new(d.Lanes);
    private readonly Weights? projection = d.Scheme.Space == Space.Modal ? d.Basis.Projection() : null;
    private readonly Weights? evaluation = d.Scheme.Space == Space.Modal ? d.Basis.Evaluation(d.Basis.References()) : null;

    /// <summary>The greatest magnitude of each component.</summary>
    public double[] Greatest { get; } = new double[d.Components];

    /// <summary>Whether the field that the plain sources need is anywhere other than 0.</summary>
    public bool SourceFieldPresent { get; private set; }

    public void Fill(PackArray state)
    {
        var (grid, basis, lanes) = (d.Grid, d.Basis, d.Lanes);
        var packsPerBatch = Math.Max(1, PointsPerBatch / (basis.HeldPoints * lanes));
        var sides = Enumerable.Range(0, projection is null ? 2 * d.Dimension : 0).Select(basis.References);
        var states = new PointCloud(grid, [basis.References()], packsPerBatch * lanes, d.Components);
        var fields = new PointCloud(grid, [basis.References(), .. sides], packsPerBatch * lanes, d.FieldCount);
        var steady = d.Steady is null ? null : new PointCloud(grid, [basis.References(), .. sides], packsPerBatch * lanes, d.Components);
        var scratch = arena.Vectors(projection is null ? 0 : basis.HeldPoints * ((3 * d.Components) + d.FieldCount + 1));
        var scratchFields = scratch + (basis.HeldPoints * d.StateRun);
        foreach (var packs in Enumerable.Range(0, grid.PackCount).Where(grid.OwnsRow).Chunk(packsPerBatch))
        {
            int[] cells = [.. packs.SelectMany(pack => Enumerable.Range(pack * lanes, lanes))];
            states.Place(cells);
            states.Evaluate(d.Problem.Initial, 0);
            fields.Place(cells);
            fields.Evaluate(d.FieldCount > 0 ? d.Problem.Fields : null, 0);
            steady?.Place(cells);
            steady?.Evaluate(d.Problem.Steady, 0);
            for (var i = 0; i < cells.Length; i++)
            {
                steady?.CopyTo(i, d.Steady!.State.Cell(cells[i]));
                states.CopyTo(i, projection is null ? state.Cell(cells[i]) : d.Lane(scratch, i % lanes));
                fields.CopyTo(i, projection is null ? d.Fields.Cell(cells[i]) : d.Lane(scratchFields, i % lanes));
                Survey(states, fields, i);
                if (projection is not null && i % lanes == lanes - 1)
                {
                    Project(scratch, scratchFields, state.Pack(packs[i / lanes]), d.Fields.Pack(packs[i / lanes]));
                }
            }
        }

        GC.KeepAlive(arena);
    }

    /// <summary>Notes where the fields vary, once their ghost cells are filled.</summary>
    public void FindSlopes()
    {
        var basis = d.Basis;
        int[] shaping = [.. d.Law.ShapingFields];
        for (var cell = 0; cell < d.Grid.PackCount * d.Lanes; cell++)
        {
            var values = d.Fields.Cell(cell);
            ref var sloped = ref d.Sloped[cell / d.Lanes];
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                for (var line = 0; line < basis.FacePoints && (sloped & (1 << axis)) == 0; line++)
                {
                    foreach (var field in shaping)
                    {
                        sloped |= (byte)(projection is not null || Varies(values.From(field), axis, line) ? 1 << axis : 0);
                    }
                }
            }
        }
    }

    private bool Varies(Lane field, int axis, int line)
    {
        var (basis, width) = (d.Basis, d.FieldCount);
        var (first, step) = basis.Line(axis, line);
        var face = basis.HeldPoints + (2 * axis * basis.FacePoints) + line;
        var varies = field[face * width] != field[(face + basis.FacePoints) * width];
        for (var i = 0; i <= d.Scheme.Degree; i++)
        {
            varies |= field[(first + (i * step)) * width] != field[face * width];
        }

        return varies;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey(PointCloud states, PointCloud fields, int cell)
    {
        for (var point = 0; point < states.PointsPerCell; point++)
        {
            for (var c = 0; c < Greatest.Length; c++)
            {
                Greatest[c] = Math.Max(Greatest[c], Math.Abs(states[cell, point, c]));
            }

            SourceFieldPresent |= d.Law.SourcesNeedField < 0 || fields[cell, point, d.Law.SourcesNeedField] != 0;
        }
    }

    // The equilibrium variables are taken with the exact fields and projected; the moments are those of the state that they
    // give with the projected fields. Projecting the state itself would start an equilibrium 1e-8 off.
    private void Project(double* states, double* fields, double* moments, double* fieldModes)
    {
        var (points, width) = (d.Basis.HeldPoints, d.Components);
        var values = fields + (points * d.FieldRun);
        d.Kernels["Forward"].Run(points, states, fields, values);
        ProjectAboutMiddle(fields, fieldModes, d.FieldRun);
        if (d.InvertsCells)
        {
            var variables = moments + (d.Evolving * d.Lanes);
            var found = values + (points * d.StateRun);
            ProjectAboutMiddle(values, variables, d.StateRun);
            evaluation!.Apply(variables, values, d.StateRun);
            evaluation.Apply(fieldModes, fields, d.FieldRun);
            d.Kernels["Invert"].Run(points, states, fields, values, found);
            var solved = (1 << d.Lanes) - 1;
            for (var point = 0; point < points; point++)
            {
                solved &= d.LanesFrom(found + (((point * (width + 1)) + width) * d.Lanes), RootStatus.Clamped);
            }

            for (var point = 0; point < points; point++)
            {
                d.CopyLanes(found + (point * (width + 1) * d.Lanes), states + (point * d.StateRun), width, solved);
            }
        }

        ProjectAboutMiddle(states, moments, d.StateRun);
        if (d.InvertsCells)
        {
            // What is kept of the variables is their difference from those of the moments' own polynomial.
            evaluation!.Apply(moments, states, d.StateRun);
            d.Kernels["Forward"].Run(points, states, fields, values);
            ProjectAboutMiddle(values, states, d.StateRun);
            for (var i = 0; i < d.Evolving * d.Lanes; i++)
            {
                moments[(d.Evolving * d.Lanes) + i] -= states[i];
            }
        }
    }

    // Taking the middle value out first makes the projection of a constant exact. It changes the values.
    private void ProjectAboutMiddle(double* values, double* modes, int run)
    {
        var middle = new ReadOnlySpan<double>(values + (d.Basis.HeldPoints / 2 * run), run).ToArray();
        for (var i = 0; i < d.Basis.HeldPoints * run; i++)
        {
            values[i] -= middle[i % run];
        }

        projection!.Apply(values, modes, run);
        for (var i = 0; i < run; i++)
        {
            modes[i] += middle[i];
        }
    }
}
