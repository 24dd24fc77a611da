namespace SpecializedDG.Boundaries;

/// <summary>All that lies outside this rank's block where the mesh ends.</summary>
internal sealed class Sides
{
    private readonly List<Inlet> inlets = [];
    private readonly Side[][] bySide;

    public Sides(Plan plan, Problem problem, MeshData data, UniformBlock uniforms, Communicator communicator)
    {
        bySide = [.. data.Grid.Boundaries.Select((whole, side) =>
        {
            var (found, segments) = (data.Grid.IsPhysical(side) ? Coverage.Of(plan, data.Grid, side) : [], new List<Side>());
            foreach (var (number, part) in whole.Parts.Index())
            {
                var coverage = found.ElementAtOrDefault(number);
                var inlet = part.Boundary.Supply is { } supply ? new Inlet(plan, data, side, supply, coverage, communicator) : null;
                inlets.AddRange(inlet is null ? [] : [inlet]);
                segments.AddRange(coverage is null ? [] : [new Side(plan, problem, data.Grid, uniforms, side, coverage, inlet)]);
            }

            return segments.ToArray();
        })];
        All = [.. bySide.SelectMany(segments => segments)];
    }

    public Side[] All { get; }

    /// <summary>The segments of one side that have any point in the block.</summary>
    public Side[] this[int side] => bySide[side];

    /// <summary>Evaluates the data for a stage. Every rank must call it.</summary>
    public void Prepare(double time, PackArray state)
    {
        foreach (var inlet in inlets)
        {
            inlet.Prepare(time, state);
        }

        foreach (var side in All)
        {
            side.Prepare(time);
        }
    }
}
