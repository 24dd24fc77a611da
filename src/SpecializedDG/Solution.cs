namespace SpecializedDG;

/// <summary>The state and the fields on the cells that this rank owns. Its columns are the state's components, then the fields.</summary>
#pragma warning disable CA1822
public sealed class Solution
{
    /// <summary>The whole mesh.</summary>
    public Mesh Mesh => throw new NotImplementedException();

    /// <summary>The cells that this rank owns, which methods take by their number in the block.</summary>
    public Block Block => throw new NotImplementedException();

    /// <summary>The names of the columns; a vector's are <c>m_x</c>, <c>m_y</c>.</summary>
    public IReadOnlyList<string> Columns => throw new NotImplementedException();

    /// <summary>The scheme holds its values on the Gauss rule with this many points along each axis.</summary>
    public int HeldPointsPerAxis => throw new NotImplementedException();

    /// <summary>Writes the mean of each column over a cell.</summary>
    public void Means(int cell, Span<double> values) => throw new NotImplementedException();

    /// <summary>
    /// Prepares to evaluate cells on a tensor grid, given by its reference coordinates (-1 to 1) along each axis.
    /// </summary>
    public Sampler CreateSampler(params IReadOnlyList<double>[] references) => throw new NotImplementedException();
}

/// <summary>Evaluates a solution at fixed points of any cell: the polynomial when collocated, U(V) when modal.</summary>
public sealed class Sampler
{
    /// <summary>The number of points in a cell, numbered with x fastest.</summary>
    public int Count => throw new NotImplementedException();

    /// <summary>Writes column c at point i to <c>values[c * Count + i]</c>. It is fastest on cells in their order.</summary>
    public void Sample(int cell, Span<double> values) => throw new NotImplementedException();
}
