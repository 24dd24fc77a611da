using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG;

/// <summary>The state and the fields on the cells that this rank owns. Its columns are the state's components, then the fields.</summary>
public sealed class Solution
{
    private readonly Discretisation d;
    private readonly Func<PackArray> state;
    private readonly ModeFinder modes;

    internal Solution(Discretisation d, Func<PackArray> state) =>
        (this.d, this.state, modes, Columns) = (d, state, new ModeFinder(d), [.. d.Law.NamesOf(d.Law.State), .. d.Law.Fields]);

    /// <summary>The whole mesh.</summary>
    public Mesh Mesh => d.Grid.Mesh;

    /// <summary>The cells that this rank owns, which methods take by their number in the block.</summary>
    public Block Block => d.Grid.Block;

    /// <summary>The names of the columns; a vector's are <c>m_x</c>, <c>m_y</c>.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The scheme holds its values on the Gauss rule with this many points along each axis.</summary>
    public int HeldPointsPerAxis => d.Basis.Held.Nodes.Count;

    /// <summary>Writes the mean of each column over a cell.</summary>
    public void Means(int cell, Span<double> values)
    {
        var place = d.Grid.CellOf(cell);
        var (stored, fields) = (state().Cell(place), d.Fields.Cell(place));
        for (var c = 0; c < d.Record; c++)
        {
            values[c] = c < d.Components ? d.Basis.MeanOf(stored.From(c), d.Components) : d.Basis.MeanOf(fields.From(c - d.Components), d.FieldCount);
        }
    }

    /// <summary>Whether a cell is finite volumes on its nodes, as at a shock or a shore, instead of a polynomial.</summary>
    public unsafe bool IsInSubcells(int cell)
    {
        var (pack, lane) = Math.DivRem(d.Grid.CellOf(cell), d.Lanes);
        return modes.Find(state().Pack(pack), d.Fields.Pack(pack), 1 << lane).Subcells != 0;
    }

    /// <summary>Prepares to evaluate cells on a tensor grid, given by its reference coordinates (-1 to 1) along each axis.</summary>
    public Sampler CreateSampler(params IReadOnlyList<double>[] references)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(references.Length, d.Dimension);
        return new Sampler(d, state, references);
    }
}
