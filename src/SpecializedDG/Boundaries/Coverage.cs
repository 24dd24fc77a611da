namespace SpecializedDG.Boundaries;

/// <summary>Which face points of one side in this rank's block belong to a segment. Those of solid cells belong to none.</summary>
internal sealed class Coverage
{
    private readonly bool[] covered;
    private readonly int points;

    private Coverage(Boundary boundary, int[] cells, bool[] covered)
    {
        (Boundary, this.covered, points) = (boundary, covered, covered.Length / cells.Length);
        Sources = StandIns(cells, place => covered.AsSpan(place * points, points).Contains(true));
    }

    public Boundary Boundary { get; }

    /// <summary>For each cell along the side, the one at which to evaluate the segment's data, which need not hold elsewhere.</summary>
    public int[] Sources { get; }

    /// <summary>That of each segment up to the last with a point here; null for one without. It tells the grid of them.</summary>
    /// <exception cref="ArgumentException">A point belongs to no segment.</exception>
    public static List<Coverage?> Of(Plan plan, Grid grid, int side)
    {
        var (cells, points, found) = (grid.Layer(side, 0), plan.Basis.FacePoints, new List<Coverage?>());
        bool[] open = [.. cells.SelectMany(cell => Enumerable.Repeat(!grid.IsSolid(cell), points))];
        foreach (var (where, boundary) in grid.Boundaries[side].Parts.TakeWhile(_ => open.Contains(true)))
        {
            var test = where is null ? null : new PointCloud(grid, [plan.Basis.References(side)], cells.Length, 1);
            test?.Place(StandIns(cells, place => !grid.IsSolid(cells[place])));
            test?.Evaluate(where, 0);
            bool[] taken = [.. open.Select((isOpen, i) => isOpen && (test is null || test[i / points, i % points, 0] != 0))];
            open = [.. open.Select((isOpen, i) => isOpen && !taken[i])];
            found.Add(taken.Contains(true) ? new(boundary, cells, taken) : null);

            // Slopes and the test of a jump go by the middle of a face.
            foreach (var cell in cells.Where((_, place) => taken[(place * points) + (points / 2)]))
            {
                grid.Adjacency.Assign(cell, side, boundary);
            }
        }

        return open.Contains(true) ? throw new ArgumentException("The segments of a side do not cover all of it.") : found;
    }

    /// <summary>Those of the given lanes, which are added to <paramref name="places"/>, whose face point belongs to the segment.</summary>
    public int Lanes(int places, int lanes, int point)
    {
        foreach (var lane in new LaneSet(lanes))
        {
            lanes &= covered[((places + lane) * points) + point] ? ~0 : ~(1 << lane);
        }

        return lanes;
    }

    private static int[] StandIns(int[] cells, Func<int, bool> serves)
    {
        var spare = cells.Where((_, place) => serves(place)).First();
        return [.. cells.Select((cell, place) => serves(place) ? cell : spare)];
    }
}
