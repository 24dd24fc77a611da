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

    private BalancedLine(Physics physics, int degree, int axis, string summary) =>
        (this.physics, line) = (physics, new GridLine(physics, degree, axis, summary));

    private Routine Routine => line.Routine;

    private Pointer Pending => field ??= line.ByLine(CellArguments.Pending, "pending", 1);

    public static Expr Follows(IReadOnlyList<Expr> deviations, Expr range) => Stencil.Range(deviations) < Following * range;

    /// <summary>Flags the lanes, and notes the lines, that are left as ordinary DG for want of a quick root.</summary>
    public static Routine Quick(Balance balance, int degree)
    {
        var kernel = new BalancedLine(balance.Physics, degree, balance.Axis, "Traces and rate about the steady state through the middle of each line.");
        var line = kernel.line;
        line.PrefetchState(CellArguments.ComingState, "comingState");
        line.PrefetchFields(whole: false);
        var (steady, sloped) = (new SteadyLine(line, balance, line.Nodes).Quick(), kernel.IsSloped());
        kernel.Store(balance, steady with { Holds = steady.Holds & sloped }, lanes: null);
        kernel.Leave(sloped & !steady.Holds);
        return line.Routine;
    }

    /// <summary>Takes those lines up again, and leaves the ones near a sonic point.</summary>
    public static Routine Careful(Balance balance, int degree, string invert)
    {
        var kernel = new BalancedLine(balance.Physics, degree, balance.Axis, "The same for the lines that need guarded roots.");
        var (steady, pending) = (new SteadyLine(kernel.line, balance, kernel.line.Nodes), kernel.ReadPending());
        kernel.Routine.When(pending, () =>
        {
            var lanes = pending & steady.MayFollow();
            kernel.Leave(kernel.Routine.When(lanes, [lanes], () =>
            {
                var found = steady.Careful(invert);
                kernel.Store(balance, found, lanes);
                return [!found.Holds];
            })[0]);
        });
        return kernel.Routine;
    }

    /// <summary>Near a sonic point a steady state magnifies every change of the nodes. The one that the run began on never changes.</summary>
    public static Routine Sonic(Balance balance, int degree, string invert)
    {
        var kernel = new BalancedLine(balance.Physics, degree, balance.Axis, "The same near a sonic point, about the steady state of time 0.");
        var (line, pending) = (kernel.line, kernel.ReadPending());
        var initial = line.ByNode(CellArguments.Initial, "initial", balance.Physics.Components);
        var steady = new SteadyLine(line, balance, [.. line.Nodes.Select((node, i) => node with { State = line.Load(initial, i, node.State) })]);
        line.Routine.When(pending, () =>
        {
            var lanes = pending & steady.HasConstantVariables();
            line.Routine.When(lanes, () => kernel.Store(balance, steady.Through(invert), lanes));
        });
        return line.Routine;
    }

    /// <summary>The solver subtracts a given state's whole rate, so each component may follow it or not by itself.</summary>
    public static Routine Given(Physics physics, int degree, int axis)
    {
        var kernel = new BalancedLine(physics, degree, axis, "Traces about the steady state that the problem gives.");
        var steady = kernel.line.ReadSamples(CellArguments.GivenSteady, "given").Transpose();
        Expr[] follows = [.. steady.Select((samples, c) => Follows(kernel.Deviations(samples, c), Stencil.Range(samples)))];
        kernel.StoreTraces(steady, follows, lanes: null);
        return kernel.Routine;
    }

    private Expr ReadPending() => Routine.Load(Pending, 0, "pending");

    private void Leave(Expr lanes)
    {
        Routine.Store(Pending, 0, [lanes]);
        Routine.Flag(Flags.Hard, lanes);
    }

    private Expr IsSloped() => physics.Graph.Any(Enumerable.Range(0, physics.FieldCount).Where(physics.IsShaping)
        .Select(f => Stencil.Range([.. line.SampleFields.Select(fields => fields[f])]) > 0));

    private Expr[] Deviations(Expr[] steady, int component) => [.. line.Nodes.Select((node, i) => node.State[component] - steady[i + 1])];

    // One component that follows is enough, or a dye would upset a lake. An exponential over an unresolved
    // scale height has any range, so a range counts no higher than the state itself.
    private Expr Helps(Expr[][] steady) => physics.Graph.Any(Enumerable.Range(0, physics.Components)
        .Where(c => physics.VectorAxes[c] < 0 || physics.VectorAxes[c] == line.Axis)
        .Where(c => steady[c].Distinct().Count() > 1)
        .Select(c => Follows(Deviations(steady[c], c), Min(Stencil.Range(steady[c]), Max(line.Nodes.Select(node => Abs(node.State[c])))))));

    private void Store(Balance balance, SteadyState steady, Expr? lanes)
    {
        var states = steady.Samples.Select(sample => sample.State).ToArray().Transpose();
        var follows = steady.Holds & Helps(states);
        StoreTraces(states, [.. states.Select(samples => samples.Distinct().Count() > 1 ? follows : physics.Graph.Truth(false))], lanes);
        var (rate, slopes) = (line.ByNode(CellArguments.SteadyRate, "steadyRate", physics.Components), line.FieldSlopes());
        foreach (var c in balance.Subtracted)
        {
            var divergence = line.Divergence([.. steady.Samples.Select(sample => physics.Flux(line.Axis, sample)[c])]);
            Expr Rate(int i) => If(follows, divergence[i] + physics.Force(line.Axis, steady.Samples[i + 1], slopes[i])[c], 0);
            line.Change(rate, c, (i, old) => lanes is null ? Rate(i) : If(lanes, Rate(i), old));
        }
    }

    private void StoreTraces(Expr[][] steady, Expr[] follows, Expr? lanes)
    {
        var ordinary = line.ToFaces([.. line.Nodes.Select(node => node.State)]);
        var deviation = line.ToFaces(steady.Select(Deviations).ToArray().Transpose());
        Expr Trace(int side, int c) => If(follows[c], steady[c][side * (line.Count + 1)] + deviation[side][c], ordinary[side][c]);
        line.StoreTraces([.. line.FaceFields.Select((fields, side) => new Point([.. steady.Select((_, c) => Trace(side, c))], fields))], lanes);
    }
}
