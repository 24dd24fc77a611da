namespace SpecializedDG.Boundaries;

/// <summary>A component that a boundary prescribes: its place among the law's variables, and among the given values.</summary>
internal readonly record struct Condition(int Observed, int Given)
{
    /// <summary>In the order in which they are imposed: normal components of vectors, their other components, then scalars.</summary>
    public static Condition[] For(LawInfo law, IReadOnlyList<string> names, int axis)
    {
        var axes = law.AxesOf(law.Variables);
        var places = names.SelectMany(name =>
        {
            var variable = law.Variables.FirstOrDefault(known => known.Name == name)
                ?? throw new ArgumentException(
                    $"A boundary gives '{name}', but the model has only {string.Join(", ", law.Variables.Select(known => known.Name))}.");
            var first = law.AxesOf(law.Variables.TakeWhile(known => known != variable)).Length;
            return Enumerable.Range(first, variable.IsVector ? law.VectorLength : 1);
        });
        return [.. places.Select((observed, given) => new Condition(observed, given))
            .OrderBy(condition => axes[condition.Observed] == axis ? 0 : axes[condition.Observed] >= 0 ? 1 : 2)];
    }
}
