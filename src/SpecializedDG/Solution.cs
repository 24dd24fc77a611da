using SpecializedDG.Spaces;

namespace SpecializedDG;

/// <summary>The state and the fields on the cells that this rank owns. Its columns are the state's components, then the fields.</summary>
public sealed class Solution
{
    private readonly Plan plan;
    private readonly MeshData data;
    private readonly UniformBlock uniforms;
    private readonly Func<PackArray> state;

    internal Solution(Plan plan, MeshData data, UniformBlock uniforms, Func<PackArray> state)
    {
        (this.plan, this.data, this.uniforms, this.state) = (plan, data, uniforms, state);
        Columns = [.. plan.Law.NamesOf(plan.Law.State), .. plan.Law.Fields];
    }

    /// <summary>The whole mesh.</summary>
    public Mesh Mesh => data.Grid.Mesh;

    /// <summary>The cells that this rank owns, which methods take by their number in the block.</summary>
    public Block Block => data.Grid.Block;

    /// <summary>The names of the columns; a vector's are <c>m_x</c>, <c>m_y</c>.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The scheme holds its values on the Gauss rule with this many points along each axis.</summary>
    public int HeldPointsPerAxis => plan.Basis.Held.Nodes.Count;

    /// <summary>Writes the mean of each column over a cell's true volume, or NaN for a solid cell.</summary>
    public void Means(int cell, Span<double> values)
    {
        var place = data.Grid.CellOf(cell);
        var (stored, fields) = (state().Cell(place), data.Fields.Cell(place));
        for (var c = 0; c < plan.Record; c++)
        {
            values[c] = data.Grid.IsSolid(place) ? double.NaN
                : c < plan.Components ? data.MeanOf(place, stored.From(c), plan.Components)
                : data.MeanOf(place, fields.From(c - plan.Components), plan.FieldCount);
        }
    }

    /// <summary>Whether a cell is finite volumes on its nodes, as at a shock or a shore, instead of a polynomial.</summary>
    public bool IsInSubcells(int cell)
    {
        var (pack, lane) = Math.DivRem(data.Grid.CellOf(cell), plan.Lanes);
        var lanes = (1 << lane) & ~data.Grid.Solid[pack];
        return new ModeFinder(plan, uniforms).Find(state().Pack(pack), data.Fields.Pack(pack), lanes).Subcells != 0;
    }

    /// <summary>Prepares to evaluate cells on a tensor grid, given by its reference coordinates (-1 to 1) along each axis.</summary>
    public Sampler CreateSampler(params IReadOnlyList<double>[] references)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(references.Length, plan.Dimension);
        return new Sampler(plan, data, new ModeFinder(plan, uniforms), state, references);
    }
}
