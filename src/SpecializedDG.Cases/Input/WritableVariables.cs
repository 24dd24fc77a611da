namespace SpecializedDG.Cases.Input;

/// <summary>Keeps the names of columns apart, since a model may have both a vector <c>u</c> and a scalar <c>u_x</c>.</summary>
internal static class WritableVariables
{
    /// <summary>The law without the derived variables whose column is taken. One that only repeats that column gets no warning.</summary>
    public static Law Of(Law law, Node model, List<string> warnings)
    {
        Quantity[] stored = [.. law.StateVariables, .. law.Fields.Select(field => new Quantity(field.Name, IsVector: false, [field]))];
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

    private static IEnumerable<(string Name, Expr Value)> Columns(Quantity variable) =>
        VariableSet.ComponentNames(variable).Zip(variable.Components);
}
