namespace SpecializedDG.Cases.Output;

/// <summary>The columns that a case writes: the state, the fields, the chosen variables, then the chosen changes.</summary>
internal sealed class OutputColumns
{
    public OutputColumns(Law law, OutputSettings output)
    {
        var chosen = output.Variables ?? law.Variables;
        Variables = new(law, [.. chosen, .. output.Changes]);
        var plain = Variables.Quantities
            .Where(quantity => Variables.ColumnsOf(quantity).First() < Variables.StoredCount
                || chosen.Any(other => other.Name == quantity.Name)).ToList();
        var changes = output.Changes.DistinctBy(quantity => quantity.Name).ToList();
        PlainCount = plain.Sum(quantity => quantity.Components.Count);
        Changed = [.. changes.SelectMany(Variables.ColumnsOf)];
        Quantities = [.. plain, .. changes.Select(quantity => quantity with { Name = "change_" + quantity.Name })];
        Names = [.. Quantities.SelectMany(VariableSet.ComponentNames)];
    }

    /// <summary>Its first <see cref="PlainCount"/> columns are written as they are.</summary>
    public VariableSet Variables { get; }

    public int PlainCount { get; }

    /// <summary>The columns of <see cref="Variables"/> whose changes follow.</summary>
    public int[] Changed { get; }

    /// <summary>The columns grouped into scalars and vectors.</summary>
    public IReadOnlyList<Quantity> Quantities { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The name of the cells' volumes, which gives way to a variable of the model.</summary>
    public static string VolumeBeside(IReadOnlyList<string> columns, string name = "volume") =>
        columns.Contains(name) ? VolumeBeside(columns, "cell_" + name) : name;
}
