using SpecializedDG.Language.Evaluation;

namespace SpecializedDG.Language.Algebra;

/// <summary>The equation of a <see cref="Op.Root"/>, as a function of its unknown and of the parts that do not depend on it.</summary>
public sealed class RootEquation
{
    private readonly Expr root, residual, unknown;
    private readonly List<Expr> steps;

    internal RootEquation(Expr root)
    {
        (this.root, residual, unknown) = (root, root.Operands[0], root.Operands[1]);
        steps = Varying(residual);
        var parts = steps.SelectMany(step => step.Operands).Append(residual).Except([unknown, .. steps]);
        Inputs = [.. unknown.Operands, .. parts.Where(part => part.Operands.Count > 0 || part.Op == Op.Symbol)];
    }

    /// <summary>The two ends of the interval, then those parts.</summary>
    public IReadOnlyList<Expr> Inputs { get; }

    public bool HoldsUnknown => steps.Count > 0 || residual == unknown;

    /// <summary>Equations that differ in their inputs alone have the same shape.</summary>
    public string Shape => field ??= Describe([unknown, .. Inputs.Skip(2), .. steps]);

    /// <summary>The residual's derivative by the unknown, at the root.</summary>
    internal Expr Slope => field ??= SlopeBy(root.Graph.Symbol(root.Name));

    internal RootTapes Tapes => field ??= new(this);

    /// <summary>The residual at a trial value. That may be of another graph, if the <paramref name="inputs"/> are too.</summary>
    public Expr Residual(Expr trial, IReadOnlyList<Expr>? inputs = null)
    {
        var values = Traversal.Pairs(Inputs.Skip(2), (inputs ?? Inputs).Skip(2));
        return Rebuild(residual, steps, trial, part => values.TryGetValue(part, out var value) ? value : trial.Graph.Constant(part.Value));
    }

    /// <summary>A formula in the unknown, with the root in its place.</summary>
    internal Expr AtRoot(Expr formula) => Rebuild(formula, Varying(formula), root, part => part);

    private string Describe(List<Expr> places)
    {
        string Place(Expr part) => places.IndexOf(part) is >= 0 and var at ? $"#{at}" : $"{BitConverter.DoubleToInt64Bits(part.Value)}";
        return string.Join(" ", steps.Select(step => $"{step.Op}({string.Join(",", step.Operands.Select(Place))})"));
    }

    private Expr SlopeBy(Expr trial) => Residual(trial).Derivative(trial).Substitute([trial], [root]);

    // Another root is closed, even if it has the same unknown.
    private List<Expr> Varying(Expr formula)
    {
        HashSet<Expr> varying = [unknown];
        return [.. Traversal.PostOrder([formula], node => node == unknown || node.Op == Op.Root)
            .Where(node => node.Operands.Any(varying.Contains) && varying.Add(node))];
    }

    private Expr Rebuild(Expr formula, List<Expr> varying, Expr trial, Func<Expr, Expr> fixedPart)
    {
        var rebuilt = new Dictionary<Expr, Expr> { [unknown] = trial };
        Expr Value(Expr part) => rebuilt.TryGetValue(part, out var value) ? value : fixedPart(part);
        varying.ForEach(step => rebuilt[step] = trial.Graph.Apply(step.Op, [.. step.Operands.Select(Value)]).Named(step.Name));
        return Value(formula);
    }
}
