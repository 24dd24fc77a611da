namespace SpecializedDG.Language.Physics;

/// <summary>A state at which a declared value differs from the one it should have, in words.</summary>
internal sealed record Mismatch(int Index, string Found, string Expected, string State)
{
    /// <summary>A value that is nowhere finite differs too.</summary>
    public static Mismatch? Find(Sampler sampler, IReadOnlyList<Expr> declared, IReadOnlyList<Expr> expected)
    {
        var n = declared.Count;
        var samples = sampler.Evaluate([.. declared, .. expected]);
        if (samples.Count == 0 && sampler.Evaluate(expected) is [var first, ..])
        {
            var index = Enumerable.Range(0, n).FirstOrDefault(i => sampler.Evaluate([declared[i]]).Count == 0);
            return new(index, "no finite number", Sampler.Format(first.Values[index]), sampler.Describe(first));
        }

        return samples.SelectMany(sample => Enumerable.Range(0, n)
            .Where(i => (sample.Values[i] - sample.Values[n + i]).IsSignificant)
            .Select(i => new Mismatch(i, Sampler.Format(sample.Values[i]), Sampler.Format(sample.Values[n + i]), sampler.Describe(sample))))
            .FirstOrDefault();
    }

    /// <summary>The line of a block that gives this component of the state.</summary>
    public SourceSpan LineIn(Block block, Law law)
    {
        var name = law.StateVariables.First(variable => variable.Components.Contains(law.State[Index])).Name;
        bool Gives(BlockLine line) => line.Kind == LineKind.Each || (line.Kind == LineKind.Assign && line.Name.Name == name);
        return block.Lines.LastOrDefault(Gives)?.Name.Span ?? block.Name.Span;
    }
}
