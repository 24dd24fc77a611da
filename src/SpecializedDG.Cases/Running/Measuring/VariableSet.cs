namespace SpecializedDG.Cases.Running;

/// <summary>What is known at a point, as numbered columns: the state's components, the fields, then the derived variables'.</summary>
internal sealed class VariableSet
{
    private readonly Dictionary<string, int> firstColumns = [];

    /// <param name="law">The model.</param>
    /// <param name="wanted">The variables to derive; those of the state may be among them.</param>
    public VariableSet(Law law, IEnumerable<Quantity> wanted)
    {
        var fields = law.Fields.Select(field => new Quantity(field.Name, IsVector: false, [field]));
        Quantities = [.. law.StateVariables.Concat(fields).Concat(wanted).DistinctBy(quantity => quantity.Name)];
        List<string> names = [];
        List<Expr> values = [];
        foreach (var quantity in Quantities)
        {
            firstColumns[quantity.Name] = names.Count;
            names.AddRange(ComponentNames(quantity));
            values.AddRange(quantity.Components);
        }

        Names = names;
        StateCount = law.State.Count;
        StoredCount = StateCount + law.Fields.Count;
        Depth = law.Drying?.Depth;
        Tape = new(values[..StoredCount], values[StoredCount..]);
    }

    public IReadOnlyList<Quantity> Quantities { get; }

    public IReadOnlyList<string> Names { get; }

    public int StateCount { get; }

    /// <summary>The columns that a solution holds itself: the state and the fields.</summary>
    public int StoredCount { get; }

    /// <summary>The column of the depth, if the state may vanish.</summary>
    public int? Depth { get; }

    /// <summary>From the stored columns to the others.</summary>
    public Tape Tape { get; }

    public static IEnumerable<string> ComponentNames(Quantity quantity) =>
        quantity.IsVector ? quantity.Components.Select((_, axis) => $"{quantity.Name}_{"xyz"[axis]}") : [quantity.Name];

    public IEnumerable<int> ColumnsOf(Quantity quantity) => Enumerable.Range(firstColumns[quantity.Name], quantity.Components.Count);

    public bool IsField(int column) => column >= StateCount && column < StoredCount;
}
