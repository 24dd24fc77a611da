namespace SpecializedDG.Language.Physics;

/// <summary>Compares the listed waves with the eigenvalues of the flux Jacobian, which are computed only for messages.</summary>
internal sealed class WaveCheck(ModelSyntax syntax, DiagnosticBag diagnostics)
{
    private const string Cure = "Correct the speed or the flux. If no such state can occur, exclude it with 'positive'.";
    private const string CureOfOmission = "Add the missing one, restrict the model with 'dimensions', or write 'waves between'.";

    private readonly List<Node> waves = syntax.Waves!;
    private readonly bool[] confirmed = new bool[syntax.Waves!.Count];
    private readonly string?[] refutations = new string?[syntax.Waves!.Count];
    private readonly bool[] ascends = new bool[syntax.Waves!.Count];
    private readonly string?[] descents = new string?[syntax.Waves!.Count];
    private string? omission;

    /// <summary>A state and the true speeds there, for waves that have no value to compare.</summary>
    public static string Example(Sampler sampler)
    {
        var samples = sampler.Evaluate(sampler.Law.Matrix(0).SelectMany(row => row));
        return samples is [var sample, ..]
            ? $"{sampler.Describe(0)} at {sampler.Describe(sample)}.{new Matrix(sample.Values, 0, sampler.State.Count).Eigenvalues()}"
            : $"at {sampler.Describe(sampler.Evaluate([])[0])}.";
    }

    public void Add(Sampler sampler, IReadOnlyList<IReadOnlyList<Expr>> listed)
    {
        var (law, n) = (sampler.Law, sampler.State.Count);
        var refuted = new bool[waves.Count];
        for (var axis = 0; axis < law.Dimension; axis++)
        {
            Expr[] terms = [.. listed[axis], .. law.Matrix(axis).SelectMany(row => row)];
            var samples = sampler.Evaluate(terms);

            // The unknown of a scalar law is seldom a density, so its other sign counts too.
            samples.AddRange(n == 1 ? sampler.Evaluate(terms, point => [-point[0], .. point.Skip(1)]) : []);
            foreach (var sample in samples)
            {
                var (jacobian, speeds) = (new Matrix(sample.Values, waves.Count, n), sample.Values.Take(waves.Count).ToArray());
                string Place() => $"{sampler.Describe(axis)} at {sampler.Describe(sample)}";
                string Evidence() => $"{Place()}.{jacobian.Eigenvalues()}";
                omission ??= ListsAll(jacobian, speeds) ? null : Evidence();
                NoteOrder(speeds, Place);
                bool IsWrong(int i) => !refuted[i] && !jacobian.Shifted(speeds[i]).IsSingular(sample.Point);
                foreach (var i in Enumerable.Range(0, waves.Count).Where(IsWrong))
                {
                    refuted[i] = true;
                    refutations[i] ??= $"it is {Sampler.Format(speeds[i])} {Evidence()}";
                }
            }
        }

        for (var i = 0; i < waves.Count; i++)
        {
            confirmed[i] |= !refuted[i];
        }
    }

    /// <summary>Reports what is known only once every dimension has been seen.</summary>
    /// <param name="checksOrder">False for a case's own parameter values, which may reverse the waves of a sound model.</param>
    public void Finish(bool checksOrder)
    {
        var list = waves[0].Span.Through(waves[^1].Span);

        // Waves may cross, since they are sorted at each state. Two that are never in order are a slip.
        if (checksOrder && descents.Where((_, i) => !ascends[i]).FirstOrDefault(descent => descent is not null) is { } example)
        {
            diagnostics.Add(Rule.UnorderedWaves.At(list, $"'waves' lists the slowest first, but {example}. Reorder them."));
        }

        // A wave that stays between its neighbours may belong to a dimension that the model leaves out.
        var mayLackWaves = syntax.Dimensions?.Max() < 3 && syntax.State.Any(variable => variable.IsVector) && omission is null;
        bool IsInner(int i) => i > 0 && i < waves.Count - 1 && descents[i] is null && descents[i + 1] is null;
        int[] wrong =
            [.. Enumerable.Range(0, waves.Count).Where(i => !confirmed[i] && refutations[i] is not null && !(mayLackWaves && IsInner(i)))];
        foreach (var i in wrong)
        {
            diagnostics.Add(Rule.WrongWaves.At(
                waves[i].Span, $"This speed in 'waves' is not an eigenvalue of the flux Jacobian: {refutations[i]} {Cure}"));
        }

        if (wrong.Length == 0 && omission is not null)
        {
            diagnostics.Add(Rule.WrongWaves.At(
                list, $"The flux Jacobian has an eigenvalue that 'waves' does not list, {omission} {CureOfOmission}"));
        }
    }

    // With p(μ) = Π(μ − λ), the trace of p(A) Aᵏ is Σ p(μ) μᵏ over the eigenvalues μ. It is 0 if each of them is a λ,
    // whether or not A can be diagonalised. Several k keep a missing pair ±c from cancelling.
    private static bool ListsAll(Matrix jacobian, Rounded[] speeds)
    {
        var product = speeds.Select(jacobian.Shifted).Aggregate((a, b) => a * b);
        var next = product * jacobian;
        return !product.Trace.IsSignificant && !next.Trace.IsSignificant && !(next * jacobian).Trace.IsSignificant;
    }

    private void NoteOrder(Rounded[] speeds, Func<string> place)
    {
        for (var i = 1; i < speeds.Length; i++)
        {
            if (speeds[i] - speeds[i - 1] is { IsSignificant: true } gap)
            {
                ascends[i] |= gap.Value > 0;
                descents[i] ??= gap.Value < 0 ? $"{Sampler.Format(speeds[i - 1])} comes before {Sampler.Format(speeds[i])} {place()}"
                    : null;
            }
        }
    }
}
