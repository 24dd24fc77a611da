namespace SpecializedDG.Cases.Output;

/// <summary>A file format that takes the cells of the mesh in order, x fastest.</summary>
internal interface ICellWriter
{
    /// <inheritdoc cref="CellSink"/>
    void Write(Index3 first, int count, ReadOnlySpan<double> values);

    /// <summary>Follows the last cell.</summary>
    void Finish()
    {
    }
}
