namespace SpecializedDG.Staging;

/// <summary>
/// Meters how fast a sweep changes the total of each scalar: through the sides of the mesh, and by sources. Each pack has its own entries,
/// which are added up in a fixed order, so threads share nothing and any split gives the same bits.
/// </summary>
internal sealed class Ledger
{
    private readonly Arena arena;
    private readonly Plan plan;
    private readonly int[] fed;
    private readonly PackArray? volumes, gains;
    private readonly Gate?[] gates;
    private readonly Gate[] allGates;

    public Ledger(Plan plan, MeshData data)
    {
        var grid = data.Grid;
        (this.plan, arena, gates) = (plan, new(plan.Lanes), new Gate?[grid.PackCount * grid.Dimension]);
        Scalars = [.. Enumerable.Range(0, plan.Components).Where(c => plan.VectorAxes[c] < 0)];
        bool IsFed(int c) =>
            data.Steady is not null || (data.HasSources && plan.Law.IsFed[c]) || (data.Inflows is not null && c == plan.Law.Depth);
        fed = [.. Scalars.Where(c => IsFed(c) && !plan.Law.IsPushed[c])];
        (volumes, gains) = fed.Length == 0 ? (null, null) : (Volumes(grid), new PackArray(grid, fed.Length));
        foreach (var side in Enumerable.Range(0, 2 * grid.Dimension).Where(grid.IsPhysical))
        {
            foreach (var cell in grid.Layer(side, 0).Where(cell => !grid.IsSolid(cell)))
            {
                var (pack, lane) = Math.DivRem(cell + (side % 2 * grid.CellStride[side / 2]), plan.Lanes);
                var gate = gates[(pack * grid.Dimension) + (side / 2)] ??=
                    new(arena.Vectors(plan.Basis.FacePoints), arena.Vectors(Scalars.Length));
                foreach (var (point, area) in FaceAreas.Of(plan, grid, cell, side).Index())
                {
                    gate.Areas.Lane(lane)[point] = side % 2 == 0 ? area : -area;
                }
            }
        }

        allGates = [.. gates.OfType<Gate>()];
        Rates = new double[2 * Scalars.Length];
    }

    /// <summary>The components that it meters.</summary>
    public int[] Scalars { get; }

    /// <summary>For each of those, this rank's rates in the last sweep: through the sides, then by sources.</summary>
    public double[] Rates { get; }

    public bool HasSources => gains is not null;

    /// <summary>Takes the fluxes through a pack's lower faces.</summary>
    [MethodImpl(Inline)]
    public void NoteFaces(int pack, int axis, SlotFace face)
    {
        if (gates[(pack * plan.Dimension) + axis] is { } gate)
        {
            Pass(gate, face.ForLeft, face.ForRight);
        }
    }

    /// <summary>Takes the rate at the held points without the sources, and with them.</summary>
    [MethodImpl(Hot)]
    public void NoteSources(int pack, int lanes, Vectors without, Vectors with)
    {
        for (var i = 0; i < fed.Length; i++)
        {
            foreach (var lane in Strip.Covering(lanes))
            {
                var (sum, weights) = (V.Zero, volumes!.Pack(pack).Strip(lane));
                for (var (point, at) = (0, fed[i]); point < plan.Basis.HeldPoints; point++, at += plan.Components)
                {
                    sum += weights[point] * (with.Strip(lane)[at] - without.Strip(lane)[at]);
                }

                gains!.Pack(pack).Strip(lane)[i] = Mask.Strip(lanes, lane) & sum;
            }
        }
    }

    /// <summary>Sets the <see cref="Rates"/> after a sweep, and clears the entries, since the next may pass some by.</summary>
    [MethodImpl(Hot)]
    public void Close()
    {
        for (var s = 0; s < Scalars.Length; s++)
        {
            V entered = default, added = default;
            foreach (var gate in allGates)
            {
                entered += Take(gate.Flows + s);
            }

            for (int i = Array.IndexOf(fed, Scalars[s]), pack = 0; i >= 0 && pack < gains!.Dry.Length; pack++)
            {
                added += Take(gains.Pack(pack) + i);
            }

            (Rates[2 * s], Rates[(2 * s) + 1]) = (Vector.Sum(entered), Vector.Sum(added));
        }
    }

    [MethodImpl(Inline)]
    private V Take(Vectors entry)
    {
        var sum = V.Zero;
        for (var lane = 0; lane < plan.Lanes; lane += V.Count)
        {
            (sum, entry.Strip(lane)[0]) = (sum + entry.Strip(lane)[0], V.Zero);
        }

        return sum;
    }

    [MethodImpl(Hot)]
    private void Pass(Gate gate, Vectors forLeft, Vectors forRight)
    {
        for (var lane = 0; lane < plan.Lanes; lane += V.Count)
        {
            for (var s = 0; s < Scalars.Length; s++)
            {
                var sum = V.Zero;
                for (var (point, at) = (0, Scalars[s]); point < plan.Basis.FacePoints; point++, at += plan.Components)
                {
                    var area = gate.Areas.Strip(lane)[point];
                    var (onLower, onUpper) = (Strip.Below(V.Zero, area), Strip.Below(area, V.Zero));
                    sum += area * ((onLower & forRight.Strip(lane)[at]) | (onUpper & forLeft.Strip(lane)[at]));
                }

                gate.Flows.Strip(lane)[s] = sum;
            }
        }
    }

    // Over Δx, in which rates are kept. Equal cells share one pack.
    private PackArray Volumes(Grid grid)
    {
        var (mesh, points) = (grid.Mesh, Basis.Tensor(plan.Basis.References()));
        var all = mesh.IsUniform ? PackArray.OfZeros(grid, points.Length) : new(grid, points.Length);
        double[][][] shares = [.. mesh.Axes.Select((line, axis) =>
            Enumerable.Range(0, line.Cells).Select(cell => mesh.Shares(axis, cell, plan.Basis.Held)).ToArray())];
        for (var cell = 0; cell < (mesh.IsUniform ? 1 : grid.PackCount) * plan.Lanes; cell++)
        {
            var index = grid.MeshIndex(cell);
            var volume = mesh.Volume(index) / mesh.Spacing;
            foreach (var (i, point) in points.Index())
            {
                all.Cell(cell)[i] =
                    Enumerable.Range(0, mesh.Dimension).Aggregate(volume, (part, a) => part * shares[a][index[a]][point[a]]);
            }
        }

        return all;
    }

    /// <summary>A pack's lower faces that lie on a side: their areas, negative on an upper side, and what passes inward.</summary>
    private sealed record Gate(Vectors Areas, Vectors Flows);
}
