namespace SpecializedDG.Cases.Input.Balance;

/// <summary>The fields that shape a steady state, unlike one that only sets a plain source such as friction.</summary>
internal static class BalancedFields
{
    /// <summary>Values that differ by less than this share of their size may differ by round-off alone: some 500 last places.</summary>
    public const double RoundOff = 1e-13;

    /// <summary>The numbers of the fields that enter the flux or a grad term along an axis.</summary>
    public static IEnumerable<int> Along(Law law, int axis)
    {
        var factors = law.Source.Jacobian([.. law.FieldGradients.Select(gradient => gradient[axis])]);
        var used = Traversal.PostOrder([.. law.Flux[axis], .. factors.Concat(law.Products[axis]).SelectMany(row => row)]).ToHashSet();
        return Enumerable.Range(0, law.Fields.Count)
            .Where(field => used.Contains(law.Fields[field]) || factors.Any(row => !row[field].IsZero));
    }
}
