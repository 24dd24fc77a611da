namespace SpecializedDG.Language.Laws;

/// <summary>Plain sources from outside a model, in a form that any expansion of it in the same dimension can take.</summary>
public sealed class AddedSources
{
    private readonly List<(Op Op, double Value, int[] Operands)> steps = [];
    private readonly int[] terms;
    private readonly int maps, series;

    /// <param name="law">The law in whose symbols they are written.</param>
    /// <param name="terms">What is added to the rate of each component.</param>
    /// <param name="maps">Further symbols, for data that vary in space.</param>
    /// <param name="series">Those for data that vary in time.</param>
    public AddedSources(Law law, IReadOnlyList<Expr> terms, IReadOnlyList<Expr> maps, IReadOnlyList<Expr> series)
    {
        var places = new Dictionary<Expr, int>();
        Symbols(law with { Maps = maps, Series = series }).ForEach(symbol => places.Add(symbol, places.Count));
        foreach (var node in Traversal.PostOrder(terms, places.ContainsKey))
        {
            steps.Add(node.Op != Op.Symbol ? (node.Op, node.Value, [.. node.Operands.Select(operand => places[operand])])
                : throw new ArgumentException($"A source cannot depend on '{node.Name}'.", nameof(terms)));
            places.Add(node, places.Count);
        }

        (this.terms, this.maps, this.series) = ([.. terms.Select(term => places[term])], maps.Count, series.Count);
    }

    public Law AddTo(Law law)
    {
        Expr[] Data(int count, string name) => [.. Enumerable.Range(0, count).Select(_ => law.Graph.Symbol(name))];
        law = law with { Maps = Data(maps, "map"), Series = Data(series, "series") };
        var values = Symbols(law);
        steps.ForEach(step => values.Add(step.Op switch
        {
            Op.Constant => law.Graph.Constant(step.Value),
            Op.True or Op.False => law.Graph.Truth(step.Op == Op.True),
            _ => law.Graph.Apply(step.Op, [.. step.Operands.Select(operand => values[operand])]),
        }));
        return law with { Source = [.. law.Source.Select((own, c) => own + values[terms[c]])] };
    }

    /// <summary>A text that differs for different sources.</summary>
    public override string ToString() => $"{maps} {series} {string.Join(",", terms)} " + string.Join(
        " ", steps.Select(step => $"{step.Op}:{BitConverter.DoubleToInt64Bits(step.Value)}:{string.Join(",", step.Operands)}"));

    private static List<Expr> Symbols(Law law) => [.. law.State, .. law.Fields, .. law.Position, law.Time, .. law.Maps, .. law.Series];
}
