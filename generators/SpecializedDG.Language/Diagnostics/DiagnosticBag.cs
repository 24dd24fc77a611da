namespace SpecializedDG.Language.Diagnostics;

/// <summary>Collects faults, so that one does not hide the next.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<LawDiagnostic> items = [];
    private bool abandoned;

    /// <summary>Faults so far, with those that only follow from earlier ones and are not shown.</summary>
    public int Failures { get; private set; }

    /// <summary>Keeps the first diagnostic of a kind at a place, since each dimension would repeat it.</summary>
    public void Add(LawDiagnostic diagnostic)
    {
        Failures++;
        if (!abandoned && !items.Any(item => (item.Code, item.Line, item.Column) == (diagnostic.Code, diagnostic.Line, diagnostic.Column)))
        {
            items.Add(diagnostic);
            abandoned = items.Count >= Limits.Diagnostics || diagnostic.Code == Rule.TooLarge.Code;
        }
    }

    /// <summary>Runs one step of checking; null if it fails.</summary>
    public T? Try<T>(Func<T> step)
        where T : class
    {
        try
        {
            return abandoned ? throw new FollowOnException() : step();
        }
        catch (LanguageException fault)
        {
            Add(fault.Diagnostic);
        }
        catch (FollowOnException)
        {
            Failures++;
        }

        return null;
    }

    public bool Try(Action step) => Try(() =>
    {
        step();
        return this;
    }) is not null;

    public IReadOnlyList<LawDiagnostic> InOrder() => [.. items.OrderBy(item => item.Line).ThenBy(item => item.Column)];
}

/// <summary>A step needs a value whose fault has been reported already.</summary>
internal sealed class FollowOnException : Exception;
