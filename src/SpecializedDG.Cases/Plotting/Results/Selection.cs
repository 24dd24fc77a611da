namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>Settles which variables of a run are drawn, and where it is cut.</summary>
internal static class Selection
{
    public static List<string> Variables(RunResults run, IReadOnlyList<string> asked)
    {
        var columns = Drawable(run.Columns);
        return asked.Count > 0 ? Named(columns, asked, run.Folder)
            : [.. Usual(run).SelectMany(name => Components(columns, name)).Distinct()];
    }

    /// <summary>The columns that the user's names stand for.</summary>
    public static List<string> Named(List<string> columns, IReadOnlyList<string> asked, string source) =>
        asked.FirstOrDefault(name => !Components(columns, name).Any()) is { } unknown
            ? throw new InputException($"--variables: {source} has no {Fault.Quote(unknown)}. It has {string.Join(", ", columns)}.")
            : [.. asked.SelectMany(name => Components(columns, name)).Distinct()];

    public static double[] Point(Mesh mesh, IReadOnlyDictionary<int, double> through)
    {
        foreach (var (index, position) in through)
        {
            var name = Direction.NameOf(index);
            if (index >= mesh.Dimension || mesh.Dimension == 1)
            {
                throw new InputException(
                    mesh.Dimension == 1 ? "--at: a run in one dimension has no cuts." : $"--at: the run has no {name} axis.");
            }

            if (mesh.Axes[index] is var axis && !(position >= axis.Lower && position <= axis.Upper))
            {
                throw new InputException(
                    $"--at: {name} = {Fault.Show(position)} lies outside the mesh's [{Fault.Show(axis.Lower)}, {Fault.Show(axis.Upper)}].");
            }
        }

        return [.. mesh.Axes.Select((axis, index) => through.GetValueOrDefault(index, (axis.Lower + axis.Upper) / 2))];
    }

    /// <summary>The state, and what the case shows an interest in: its changes, its initial variables, and a short output list.</summary>
    private static IEnumerable<string> Usual(RunResults run)
    {
        var input = run.Summary["case"] as JsonObject;
        var named = ((string[])["initial", "exact"]).SelectMany(key => input?[key] as JsonObject ?? []).Select(entry => entry.Key);
        var changed = run.Columns.Select(name => name.Split('_', 2)).Where(parts => parts is ["change", _]).Select(parts => parts[1]);
        var picked = (input?["output"] as JsonObject)?["variables"] is JsonArray { Count: <= 3 } list ? list.Select(name => $"{name}") : [];
        return [.. changed, .. run.Surface is { } surface ? [surface] : Array.Empty<string>(), .. run.State, .. named, .. picked];
    }

    /// <summary>A change, or an exact value, is drawn with its variable, which the run need not have written too.</summary>
    public static List<string> Drawable(IReadOnlyList<string> columns) =>
        [.. columns.Select(name => name.Split('_', 2) switch
        {
            ["change", var variable] => variable,
            ["exact", var variable] when columns.Contains(variable) => variable,
            _ => name,
        }).Distinct()];

    private static IEnumerable<string> Components(List<string> columns, string name) =>
        columns.Where(column => column == name || column == name + "_x" || column == name + "_y" || column == name + "_z");
}
