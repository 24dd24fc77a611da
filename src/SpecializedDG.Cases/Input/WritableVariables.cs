namespace SpecializedDG.Cases.Input;

/// <summary>Keeps the names of columns apart, since a model may have both a vector <c>u</c> and a scalar <c>u_x</c>.</summary>
internal static class WritableVariables
{
    /// <summary>The law without the derived variables whose column is taken. One that only repeats that column gets no warning.</summary>
    public static Law Of(Law law, Node model, List<string> warnings)
    {
        var stored = Stored(law);
        Dictionary<string, Expr?> taken = [];
        foreach (var (column, value) in stored.SelectMany(Columns))
        {
            if (!taken.TryAdd(column, value))
            {
                throw model.Fault($"'{column}' names both a scalar and a component of a vector, and the results need a column for each. "
                    + "Rename one in the model.");
            }
        }

        var added = stored.Concat(law.Variables).SelectMany(VariableSet.ComponentNames)
            .SelectMany(column => new[] { $"change_{column}", $"exact_{column}" }).Append("gauge");
        added.ToList().ForEach(column => taken.TryAdd(column, null));

        List<Quantity> kept = [.. law.StateVariables];

        // Vectors come first: leaving one out would cost its other components too.
        foreach (var variable in law.Variables.Skip(kept.Count).OrderBy(variable => !variable.IsVector))
        {
            if (!Columns(variable).Any(column => taken.ContainsKey(column.Name)))
            {
                kept.Add(variable);
                Columns(variable).ToList().ForEach(column => taken.Add(column.Name, column.Value));
            }
            else if (Columns(variable).Any(column => taken.GetValueOrDefault(column.Name) != column.Value))
            {
                warnings.Add(
                    model.Describe($"the results leave out '{variable.Name}', since another column has its name. Rename it in the model."));
            }
        }

        return law with { Variables = [.. law.Variables.Where(kept.Contains)] };
    }

    /// <summary>The state and the fields cannot be left out, so a case must not ask for a column with one of their names.</summary>
    public static void RequireRoom(Law law, OutputSettings output, Settings top)
    {
        var chosen = output.Variables ?? law.Variables;
        Quantity[] written = [.. Stored(law), .. chosen];
        var taken = written.SelectMany(VariableSet.ComponentNames).ToHashSet();
        void Require(Node? node, string what, IEnumerable<string> names)
        {
            if (names.FirstOrDefault(taken.Contains) is { } name)
            {
                throw node!.Fault($"the results need the name '{name}' for {what}, and the model uses it too. Rename it in the model.");
            }
        }

        IEnumerable<string> Prefixed(string prefix, IEnumerable<Quantity> variables) =>
            variables.SelectMany(VariableSet.ComponentNames).Select(column => prefix + column);
        var isExactWritten = top["exact"] is not null && law.Dimension == 1;
        var settings = new Settings(top["output"], Sections.OutputSection.Keys);
        Require(top["exact"], "the exact solution", isExactWritten ? Prefixed("exact_", law.StateVariables.Concat(chosen)) : []);
        Require(settings["gauges"], "the gauges' names", output.Gauges?.Points.Count > 0 ? ["gauge"] : []);
        Require(settings["changes"], "a change", Prefixed("change_", output.Changes));

        // VTK names a vector as a whole.
        taken = [.. written.Select(variable => variable.Name)];
        var arrays = output.Formats.HasFlag(OutputFormats.Vtk) ? output.Changes : [];
        Require(settings["changes"], "a change", arrays.Select(variable => "change_" + variable.Name));
    }

    private static Quantity[] Stored(Law law) =>
        [.. law.StateVariables, .. law.Fields.Select(field => new Quantity(field.Name, IsVector: false, [field]))];

    private static IEnumerable<(string Name, Expr Value)> Columns(Quantity variable) =>
        VariableSet.ComponentNames(variable).Zip(variable.Components);
}
