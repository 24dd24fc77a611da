namespace SpecializedDG.Storage;

/// <summary>A problem's inflows, as even sources of depth in the cells that they reach.</summary>
internal sealed class PointInflows
{
    private readonly Plan plan;
    private readonly IReadOnlyList<Inflow> inflows;
    private readonly double[] discharges;
    private readonly List<(int Inflow, int Lane, double Gain)>?[] byPack;

    /// <exception cref="ArgumentException">An inflow lies outside the mesh or within a solid.</exception>
    public PointInflows(Plan plan, Grid grid, IReadOnlyList<Inflow> inflows)
    {
        (this.plan, this.inflows, discharges) = (plan, inflows, new double[inflows.Count]);
        byPack = new List<(int, int, double)>?[grid.PackCount];
        foreach (var (number, inflow) in inflows.Index())
        {
            var cells = grid.Mesh.CellsAt(inflow.Position);
            var volume =
                cells.Count > 0 ? cells.Sum(grid.Mesh.Volume) : throw new ArgumentException("An inflow lies in no cell of the mesh.");
            foreach (var cell in cells.Select(grid.Block.Find).Where(cell => cell >= 0).Select(grid.CellOf))
            {
                (byPack[cell / grid.Lanes] ??= []).Add((number, cell % grid.Lanes, grid.Mesh.Spacing / volume));
            }
        }
    }

    [MethodImpl(Inline)]
    public bool Reaches(int pack) => byPack[pack] is not null;

    /// <summary>Takes the discharges at a time, or shuts them off.</summary>
    public void Prepare(double time, bool flows)
    {
        for (var i = 0; i < discharges.Length; i++)
        {
            discharges[i] = flows ? inflows[i].Discharge(time) : 0;
        }
    }

    public void Add(int pack, Vectors rate)
    {
        for (var i = 0; i < byPack[pack]?.Count; i++)
        {
            var (inflow, lane, gain) = byPack[pack]![i];
            for (var at = plan.Law.Depth; at < plan.Evolving; at += plan.Components)
            {
                rate.Lane(lane)[at] += gain * discharges[inflow];
            }
        }
    }
}
