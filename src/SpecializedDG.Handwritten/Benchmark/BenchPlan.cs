namespace SpecializedDG.Handwritten.Benchmark;

/// <summary>
/// Which rows to measure. With nothing chosen it is a tour of under a minute; otherwise every combination of the choices.
/// </summary>
public sealed record BenchPlan(
    IReadOnlyList<string> Models, IReadOnlyList<Space> Spaces, IReadOnlyList<int> Dimensions, IReadOnlyList<int> Degrees, int? CellsPerAxis)
{
    /// <summary>The rows, each as ordinary DG and then balanced.</summary>
    public IReadOnlyList<BenchCase> Cases() =>
        Models.Count + Spaces.Count + Dimensions.Count + Degrees.Count > 0 || CellsPerAxis is not null
        ? [.. Combinations()]
        : [
            .. Combinations(),
            .. (this with { Models = BenchCase.Models, Spaces = [Space.Collocated, Space.Modal], Dimensions = [1, 2], Degrees = [2] })
                .Combinations().Except(Combinations()),
        ];

    // The slowest rival sets these sizes.
    private static int DefaultCells(Space space, int dimension, int degree) => dimension switch
    {
        1 => 4096,
        2 => space == Space.Modal ? (degree <= 3 ? 48 : 16) : (degree <= 2 ? 128 : 64),
        _ => degree <= 2 ? 16 : 8,
    };

    private IEnumerable<BenchCase> Combinations() =>
        from model in Models.Distinct().DefaultIfEmpty(BenchCase.Models[0])
        from space in Spaces.Distinct().DefaultIfEmpty(Space.Collocated)
        from balanced in (bool[])[false, true]
        from dimension in Dimensions.Count > 0 ? Dimensions.Distinct() : CellsPerAxis is null ? [1, 2, 3] : [2]
        from degree in Degrees.Count > 0 ? Degrees.Distinct() : [1, 2, 3]
        where space == Space.Collocated || dimension < 3
        select new BenchCase(model, space, balanced, dimension, degree, CellsPerAxis ?? DefaultCells(space, dimension, degree));
}
