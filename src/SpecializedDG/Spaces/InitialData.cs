namespace SpecializedDG.Spaces;

/// <summary>Puts a problem's fields and initial state on the grid. Padding lanes copy the nearest cell, to compute no nonsense.</summary>
internal sealed class InitialData(Plan plan, Problem problem, MeshData data)
{
    /// <summary>Enough points to make a call of a formula cheap, and few enough to stay in cache.</summary>
    private const int PointsPerBatch = 4096;

    private readonly ModalProjection? projection = plan.IsModal ? new(plan) : null;
    private readonly Arena arena = new(plan.Lanes);

    /// <summary>The greatest magnitude of each component.</summary>
    public double[] Greatest { get; } = new double[plan.Components];

    /// <summary>The greatest results of the kernel of that name.</summary>
    public double[] Traffic { get; } = new double[plan.Components + 1];

    /// <summary>Whether the field that the plain sources need is anywhere other than 0.</summary>
    public bool SourceFieldPresent { get; private set; }

    public void Fill(PackArray state)
    {
        var (grid, basis, lanes) = (data.Grid, plan.Basis, plan.Lanes);
        var packsPerBatch = Math.Max(1, PointsPerBatch / (basis.HeldPoints * lanes));
        var sides = Enumerable.Range(0, projection is null ? 2 * plan.Dimension : 0).Select(basis.References);
        PointCloud Cloud(int width, IEnumerable<IReadOnlyList<double>[]> more) =>
            new(grid, [basis.References(), .. more], packsPerBatch * lanes, width);
        var (states, fields) = (Cloud(plan.Components, []), Cloud(plan.FieldCount, sides));
        var maps = plan.Law.SourceMaps == 0 ? null : Cloud(plan.Law.SourceMaps, []);
        var steady = data.Steady is null ? null : Cloud(plan.Components, sides);
        var traffic = arena.Vectors(basis.HeldPoints * Traffic.Length);
        foreach (var packs in Enumerable.Range(0, grid.PackCount).Where(pack => grid.OwnsRow(pack) && Sources(pack).Any())
            .Chunk(packsPerBatch))
        {
            int[] cells = [.. packs.SelectMany(pack => Enumerable.Range(pack * lanes, lanes))];
            int[] sources = [.. packs.SelectMany(Sources)];
            states.Place(sources);
            states.Evaluate(problem.Initial, 0);
            fields.Place(sources);
            fields.Evaluate(plan.FieldCount > 0 ? problem.Fields : null, 0);
            maps?.Place(sources);
            maps?.Evaluate(problem.SourceMaps, 0);
            steady?.Place(sources);
            steady?.Evaluate(problem.Steady, 0);
            for (var i = 0; i < cells.Length; i++)
            {
                maps?.CopyTo(i, data.Maps.Cell(cells[i]));
                steady?.CopyTo(i, data.Steady!.State.Cell(cells[i]));
                states.CopyTo(i, projection is null ? state.Cell(cells[i]) : projection.States.Lane(i % lanes));
                fields.CopyTo(i, projection is null ? data.Fields.Cell(cells[i]) : projection.Fields.Lane(i % lanes));
                Survey(states, fields, i);
                if (i % lanes == lanes - 1)
                {
                    var (ownState, ownFields) = (state.Pack(packs[i / lanes]), data.Fields.Pack(packs[i / lanes]));
                    SurveyTraffic(projection?.States ?? ownState, projection?.Fields ?? ownFields, traffic);
                    projection?.Project(ownState, ownFields);
                }
            }
        }
    }

    /// <summary>Notes where the fields vary, once their ghost cells are filled.</summary>
    public void FindSlopes()
    {
        var basis = plan.Basis;
        int[] shaping = [.. plan.Law.ShapingFields];
        for (var cell = 0; cell < data.Grid.PackCount * plan.Lanes; cell++)
        {
            var values = data.Fields.Cell(cell);
            ref var sloped = ref data.Sloped[cell / plan.Lanes];
            for (var axis = 0; axis < plan.Dimension; axis++)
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

    // The cell whose data each lane takes. A formula need not hold inside a solid, so another lane stands in, if there is any.
    private IEnumerable<int> Sources(int pack)
    {
        var (grid, cells) = (data.Grid, Enumerable.Range(pack * plan.Lanes, plan.Lanes));
        bool IsFluid(int cell) => !grid.Mesh.IsSolid(grid.MeshIndex(cell));
        return grid.Mesh.Solid is null ? cells
            : cells.Any(IsFluid) ? cells.Select(cell => IsFluid(cell) ? cell : cells.First(IsFluid))
            : [];
    }

    private bool Varies(Lane field, int axis, int line)
    {
        var (basis, width) = (plan.Basis, plan.FieldCount);
        var (first, step) = basis.Line(axis, line);
        var face = basis.HeldPoints + (2 * axis * basis.FacePoints) + line;
        var varies = field[face * width] != field[(face + basis.FacePoints) * width];
        for (var i = 0; i <= plan.Scheme.Degree; i++)
        {
            varies |= field[(first + (i * step)) * width] != field[face * width];
        }

        return varies;
    }

    private void SurveyTraffic(Vectors state, Vectors fields, Vectors results)
    {
        if (!plan.Kernels.Traffic.Exists)
        {
            return;
        }

        plan.Kernels.Traffic.Run(plan.Basis.HeldPoints, new(state.As<State>(), fields.As<Fields>(), results.As<Results>()));
        for (var i = 0; i < plan.Basis.HeldPoints * Traffic.Length; i++)
        {
            foreach (var value in (results + i).Span(1))
            {
                Traffic[i % Traffic.Length] = double.MaxNumber(Traffic[i % Traffic.Length], value);
            }
        }
    }

    [MethodImpl(Hot)]
    private void Survey(PointCloud states, PointCloud fields, int cell)
    {
        for (var point = 0; point < states.PointsPerCell; point++)
        {
            for (var c = 0; c < Greatest.Length; c++)
            {
                Greatest[c] = Math.Max(Greatest[c], Math.Abs(states[cell, point, c]));
            }

            SourceFieldPresent |= plan.Law.SourcesNeedField < 0 || fields[cell, point, plan.Law.SourcesNeedField] != 0;
        }
    }
}
