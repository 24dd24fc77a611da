namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// Balance on a grid line of the collocated space. With Ū a steady state that the nodes follow, the traces are
/// Ū + interpolated (U − Ū), and the rate loses what the quadrature makes of Ū. Every other line is ordinary DG.
/// </summary>
internal sealed class BalancedLine(GridLine line)
{
    /// <summary>
    /// Nodes follow a steady state if their deviation varies by less than this share of its range. Two nodes span 0.58 of a cell,
    /// so the deviation then varies less than the state itself.
    /// </summary>
    private const double Following = 0.25;

    private readonly Physics physics = line.Physics;

    // By component, at the lower face, the nodes and the upper face.
    private readonly Expr[][] steady = line.ReadSteady().Transpose();

    public static Expr Follows(Expr[] deviations, Expr range) => (Stencil.Range(deviations) < Following * range).Labelled("follows");

    public void OfBlock(Balance balance)
    {
        var found = line.Routine.Load(line.Call.Active) & line.Routine.Load(line.Call.Found.Strided(1));
        var follows = (found & Helps(balance)).Labelled("follows");
        StoreTraces([.. steady.Select(_ => follows)], balance.Varying);
        StoreRate(balance.Subtracted, follows);
    }

    /// <summary>The solver subtracts a given state's whole rate, so each component may follow it or not by itself.</summary>
    public void OfGiven() => StoreTraces(
        steady.Select((samples, c) => Stencil.Range(Deviations(c)) <= Following * Stencil.Range(samples)).Labelled("follows"),
        [.. Enumerable.Range(0, physics.Components)]);

    private Expr[] Deviations(int c) =>
        line.Nodes.Select((node, i) => node.State[c] - steady[c][i + 1]).Labelled($"deviation_{physics.Symbols.State[c].Name}");

    // One component that follows is enough, or a dye would upset a lake. An exponential over an unresolved
    // scale height has any range, so a range counts no higher than the state itself.
    private Expr Helps(Balance balance) => physics.Graph.Any(balance.Varying
        .Where(c => physics.VectorAxes[c] < 0 || physics.VectorAxes[c] == line.Axis)
        .Select(c => Follows(Deviations(c), Min(Stencil.Range(steady[c]), Max(line.Nodes.Select(node => Abs(node.State[c])))))));

    private void StoreTraces(Expr[] follows, int[] varying)
    {
        line.PrefetchState(line.Call.ComingState);
        Expr Followed(int sample, int c) => varying.Contains(c) ? If(follows[c], steady[c][sample], 0) : physics.Graph.Zero;
        Expr[] SteadyAt(int sample) => [.. steady.Select((_, c) => Followed(sample, c))];
        var rest = line.ToFaces([.. line.States.Select((node, i) => Minus(node, SteadyAt(i + 1)).Labelled("rest"))]);
        line.StoreTraces([.. rest.Select((face, side) => Plus(SteadyAt(side * (line.Count + 1)), face))]);
        line.Routine.Store(line.Call.Follows.Strided(physics.Components), 0, follows);
    }

    private void StoreRate(int[] subtracted, Expr follows)
    {
        Point[] samples = [.. steady.Transpose().Zip(line.SampleFields, (state, fields) => new Point(state, fields))];
        var (slopes, products) = (line.FieldSlopes(), line.Products(steady.Transpose()));
        foreach (var c in subtracted)
        {
            var divergence = line.Divergence(c, [.. samples.Select(sample => physics.Flux(line.Axis, sample)[c])], [.. samples.Skip(1)]);
            Expr Rate(int i) => divergence[i] + physics.Force(line.Axis, samples[i + 1], slopes[i])[c] - products[i][c];
            line.Change(line.Call.SteadyRate, c, (i, _) => If(follows, Rate(i), 0));
        }
    }
}
