using MathNet.Numerics.Providers.LinearAlgebra;

namespace SpecializedDG.Cases.Input.Recovery;

/// <summary>Collects variables whose gradients with respect to the state are linearly independent at a generic state.</summary>
internal sealed class Independence
{
    // Slow flow in weak fields is admissible in most laws; each later attempt strays further, until all have been tried.
    private const double SlowFlow = 0.2;
    private const double WeakField = 0.3;
    private const double FirstSpread = 0.5;
    private const double Widening = 0.2;
    private const int Attempts = 100;

    // Unit gradients that depend on each other leave only round-off, which is far below this.
    private const double LeastSingularValue = 1e-11;

    private readonly Dictionary<Quantity, double[][]> gradients = [];
    private double[][] collected = [];

    public Independence(Law law, IEnumerable<Quantity> variables)
    {
        var jacobians = variables.Distinct().ToDictionary(variable => variable, variable => variable.Components.Jacobian(law.State));
        var random = new Random(1);
        bool AreFinite() => gradients.Values.SelectMany(rows => rows).All(row => row.All(double.IsFinite));
        for (var attempt = 0; attempt < Attempts && (attempt == 0 || !AreFinite()); attempt++)
        {
            double Draw(double size) => size * Math.Exp((FirstSpread + (Widening * attempt)) * (random.NextDouble() - 0.5));
            var state = law.StateVariables
                .SelectMany(variable => variable.Components.Select(symbol => (symbol, Draw(variable.IsVector ? SlowFlow : 1))))
                .Concat(law.Fields.Select(field => (field, Draw(WeakField)))).ToDictionary();
            gradients = jacobians.ToDictionary(pair => pair.Key, pair => pair.Value.Select(row => row.Evaluate(state)).ToArray());
        }
    }

    /// <summary>The number of components collected.</summary>
    public int Rank => collected.Length;

    /// <summary>Refuses values that say the same thing twice.</summary>
    public static void Require(Law law, IReadOnlyList<Given> given)
    {
        var independence = new Independence(law, given.Select(item => item.Variable));
        if (given.FirstOrDefault(item => !independence.TryAdd(item.Variable)) is { } surplus)
        {
            throw surplus.Node.Fault(surplus.Variable.Components.Any(component => component.DependsOn(law.State))
                ? $"{surplus.Variable.Name} is not independent of {Names(given.TakeWhile(item => item != surplus))}. "
                    + "Give fewer or other variables."
                : $"{surplus.Variable.Name} does not depend on the state, so it cannot be set.");
        }
    }

    /// <summary>Refuses values that leave the state open.</summary>
    public static void RequireEnough(Law law, Node section, IReadOnlyList<Given> given)
    {
        var independence = new Independence(law, law.StateVariables.Concat(given.Select(item => item.Variable)));
        if (given.All(item => independence.TryAdd(item.Variable)) && independence.Rank < law.State.Count)
        {
            var missing = law.StateVariables.Where(independence.TryAdd).Select(variable => variable.Name);
            var others = law.Variables.Select(variable => variable.Name).Except(given.Select(item => item.Variable.Name));
            throw section.Fault($"{(given.Count == 0 ? "nothing" : Names(given))} is too little to fix the state. "
                + $"Add {string.Join(", ", missing)}, or as many others from {string.Join(", ", others)}.");
        }
    }

    /// <summary>Adds a variable if all of its components are new.</summary>
    public bool TryAdd(Quantity variable)
    {
        double[][] rows = [.. collected, .. gradients[variable].Select(Unit)];
        if (rows.Length > rows[0].Length || !rows.All(row => row.All(double.IsFinite)) || SingularValues(rows)[^1] <= LeastSingularValue)
        {
            return false;
        }

        collected = rows;
        return true;
    }

    private static string Names(IEnumerable<Given> given) => $"({string.Join(", ", given.Select(item => item.Variable.Name))})";

    // Every run comes here, and MathNet's matrix types take six times as long to load as its routine on plain arrays.
    private static double[] SingularValues(double[][] rows)
    {
        var (count, width) = (rows.Length, rows[0].Length);
        var (values, left, right) = (new double[count], new double[width * width], new double[count * count]);
        ManagedLinearAlgebraProvider.Instance.SingularValueDecomposition(
            computeVectors: false, [.. rows.SelectMany(row => row)], width, count, values, left, right);
        return values;
    }

    private static double[] Unit(double[] row)
    {
        var length = Math.Sqrt(row.Sum(value => value * value));
        return [.. row.Select(value => value / length)];
    }
}
