namespace SpecializedDG.Language.Physics;

/// <summary>Whether a law's vectors and scalars are truly that, so that it means the same along unit vectors that turn.</summary>
public static class Isotropy
{
    /// <summary>Whether a quarter turn of every vector turns the equations along x into those along y. A lone scalar passes.</summary>
    public static bool Holds(Law law)
    {
        if (law.Dimension < 2 || law.State.Count == 1)
        {
            return true;
        }

        int[] firsts = [.. law.StateVariables.Where(variable => variable.IsVector)
            .Select(variable => law.State.TakeWhile(symbol => symbol != variable.Components[0]).Count())];
        Expr[] Turned(IReadOnlyList<Expr> values) =>
            [.. values.Select((value, i) => firsts.Contains(i) ? -values[i + 1] : firsts.Contains(i - 1) ? values[i - 1] : value)];

        // Any slope will do for the products, as long as it turns with the state.
        Expr[] Terms(int axis) => [.. law.Flux[axis].Zip(law.Products[axis], (flux, row) =>
            flux + law.Graph.Sum(row.Zip(law.State, (entry, slope) => entry * slope)))];
        var (alongX, alongY) = (Turned(Terms(0)), Terms(1).Substitute(law.State, Turned(law.State)));
        return !new Sampler(law).Evaluate(alongX.Zip(alongY, (a, b) => a - b))
            .Any(sample => sample.Values.Any(value => value.IsSignificant));
    }
}
