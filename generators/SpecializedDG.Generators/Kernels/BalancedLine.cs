using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// Balance on a grid line of the collocated space. With Ū a steady state that the nodes follow, the traces are
/// Ū + interpolated (U − Ū), and the rate loses what the quadrature makes of Ū. Every other line is ordinary DG.
/// </summary>
internal sealed class BalancedLine
{
    /// <summary>
    /// Nodes follow a steady state if their deviation varies by less than this share of its range. Two nodes span 0.58 of a cell,
    /// so the deviation then varies less than the state itself.
    /// </summary>
    private const double Following = 0.25;

    private readonly GridLine line;
    private readonly Physics physics;

    // By component, at the lower face, the nodes and the upper face.
    private readonly Expr[][] steady;

    private BalancedLine(Physics physics, int degree, int axis, string summary)
    {
        (this.physics, line) = (physics, new GridLine(physics, degree, axis, summary));
        line.PrefetchState(CellArguments.ComingState, "comingState");
        steady = line.ReadSamples(CellArguments.Steady, "steady").Transpose();
    }

    public static Expr Follows(IReadOnlyList<Expr> deviations, Expr range) => Stencil.Range(deviations) < Following * range;

    public static Routine OfBlock(Balance balance, int degree)
    {
        var kernel = new BalancedLine(balance.Physics, degree, balance.Axis, "The traces about each line's steady state, and that state's rate.");
        var line = kernel.line;
        var follows = line.Routine.Load(line.ByLine(CellArguments.Found, "found", 1), 0, "found") & kernel.Helps(balance);
        kernel.StoreTraces([.. kernel.steady.Select(_ => follows)], balance.Varying);
        kernel.StoreRate(balance.Subtracted, follows);
        return line.Routine;
    }

    /// <summary>The solver subtracts a given state's whole rate, so each component may follow it or not by itself.</summary>
    public static Routine OfGiven(Physics physics, int degree, int axis)
    {
        var kernel = new BalancedLine(physics, degree, axis, "The traces about the steady state that the problem gives.");
        kernel.StoreTraces(
            [.. kernel.steady.Select((samples, c) => Stencil.Range(kernel.Deviations(c)) <= Following * Stencil.Range(samples))],
            [.. Enumerable.Range(0, physics.Components)]);
        return kernel.line.Routine;
    }

    private Expr[] Deviations(int component) => [.. line.Nodes.Select((node, i) => node.State[component] - steady[component][i + 1])];

    // One component that follows is enough, or a dye would upset a lake. An exponential over an unresolved
    // scale height has any range, so a range counts no higher than the state itself.
    private Expr Helps(Balance balance) => physics.Graph.Any(balance.Varying
        .Where(c => physics.VectorAxes[c] < 0 || physics.VectorAxes[c] == line.Axis)
        .Select(c => Follows(Deviations(c), Min(Stencil.Range(steady[c]), Max(line.Nodes.Select(node => Abs(node.State[c])))))));

    private void StoreTraces(Expr[] follows, int[] varying)
    {
        var ordinary = line.ToFaces([.. line.Nodes.Select(node => node.State)]);
        var deviation = line.ToFaces(steady.Select((_, c) => Deviations(c)).ToArray().Transpose());
        Expr Trace(int side, int c) =>
            varying.Contains(c) ? If(follows[c], steady[c][side * (line.Count + 1)] + deviation[side][c], ordinary[side][c]) : ordinary[side][c];
        line.StoreTraces([.. line.FaceFields.Select((fields, side) => new Point([.. steady.Select((_, c) => Trace(side, c))], fields))]);
        line.Routine.Store(line.ByLine(CellArguments.Follows, "follows", physics.Components), 0, follows);
    }

    private void StoreRate(int[] subtracted, Expr follows)
    {
        Point[] samples = [.. steady.Transpose().Zip(line.SampleFields, (state, fields) => new Point(state, fields))];
        var (rate, slopes) = (line.ByNode(CellArguments.SteadyRate, "steadyRate", physics.Components), line.FieldSlopes());
        foreach (var c in subtracted)
        {
            var divergence = line.Divergence([.. samples.Select(sample => physics.Flux(line.Axis, sample)[c])]);
            line.Change(rate, c, (i, _) => If(follows, divergence[i] + physics.Force(line.Axis, samples[i + 1], slopes[i])[c], 0));
        }
    }
}
