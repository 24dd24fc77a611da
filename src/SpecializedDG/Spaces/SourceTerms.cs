using SpecializedDG.Staging;

namespace SpecializedDG.Spaces;

/// <summary>Adds the plain and stiff sources to a rate at the held points.</summary>
internal sealed class SourceTerms(Plan plan, MeshData data, UniformBlock uniforms, Arena arena, Tally tally)
{
    private readonly Index3[] points = Basis.Tensor(plan.Basis.References());
    private readonly Vectors positions = arena.Vectors(plan.Basis.HeldPoints * plan.Dimension);

    /// <summary>The fields' slopes, for the caller to fill if the sources read them.</summary>
    public Vectors Slopes { get; } = arena.Vectors(plan.Basis.HeldPoints * plan.Dimension * plan.FieldCount);

    /// <summary>Zeros for every held point.</summary>
    public Vectors NoRate { get; } = arena.Vectors(plan.Basis.HeldPoints * plan.Components);

    [MethodImpl(Hot)]
    public void Add(int pack, int lanes, In<State> state, In<Fields> fields, Out<Rate> rate, In<Start> start, In<Steady> steady)
    {
        for (var i = 0; plan.Law.SourcesReadPosition && i < plan.Dimension * plan.Lanes; i++)
        {
            var (axis, lane) = Math.DivRem(i, plan.Lanes);
            var (line, index) = (data.Grid.Mesh.Axes[axis], data.Grid.MeshIndex((pack * plan.Lanes) + lane, axis));
            for (var point = 0; point < points.Length; point++)
            {
                positions.Lane(lane)[(point * plan.Dimension) + axis] = line.Coordinate(index, plan.Basis.Held.Nodes[points[point][axis]]);
            }
        }

        plan.Kernels.Sources.Run(points.Length, new(
            state, fields, Slopes.As<Slopes>(), positions.As<Positions>(), uniforms, Only(lanes), tally.SourceRate, rate, start, steady,
            data.Maps.Pack(pack).As<Values>()));
    }
}
