using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Physics;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// Kernels that find a block's steady state through the middle of each grid line, at its nodes and faces, and note the lanes
/// in which they did. Each flags the lanes that it leaves to the next.
/// </summary>
internal sealed class SteadyLine
{
    /// <summary>More roots than this side by side do not fit in the registers.</summary>
    private const int MostChains = 5;

    /// <summary>Variables that vary by less than this share of their size are constant, up to the round-off of a root.</summary>
    private const double Constant = 1e-12;

    /// <summary>
    /// A change of the state grows along a steady state as one of its waves slows down. Traces that magnify it more than this
    /// are unstable at the usual time step.
    /// </summary>
    private const double MostGain = 2;

    private readonly Balance balance;
    private readonly Physics physics;
    private readonly GridLine line;
    private readonly Pointer found, pending;
    private Point[] nodes;

    private SteadyLine(Balance balance, int degree, string summary)
    {
        (this.balance, physics, line) = (balance, balance.Physics, new GridLine(balance.Physics, degree, balance.Axis, summary));
        (found, pending, nodes) = (line.ByLine(CellArguments.Found, "found", 1), line.ByLine(CellArguments.Pending, "pending", 1), line.Nodes);
    }

    private Routine Routine => line.Routine;

    private IReadOnlyList<Expr> Variables => balance.Inversion.Chart.Values;

    private Pointer Middles => line.ByLine(CellArguments.Middles, "middles", 2 * physics.Components);

    /// <summary>A kernel of its own, because the processor can overlap the long chains of short loops alone.</summary>
    public static Routine Middle(Balance balance, int degree)
    {
        var kernel = new SteadyLine(balance, degree, "The equilibrium variables in the middle of each line, and a start for their roots.");
        kernel.line.PrefetchFields(whole: false);
        kernel.Routine.Store(kernel.Middles, 0, kernel.InMiddle([.. balance.Reference, .. balance.Start]));
        return kernel.Routine;
    }

    public static Routine Quick(Balance balance, int degree) =>
        new SteadyLine(balance, degree, "The steady state of each line, by a few unguarded steps from its middle.").Quick();

    public static Routine Careful(Balance balance, int degree, string invert) =>
        new SteadyLine(balance, degree, "The steady state of the lines that need guarded roots.").Careful(invert);

    /// <summary>Near a sonic point a steady state magnifies every change of the nodes. The one that the run began on never changes.</summary>
    public static Routine Sonic(Balance balance, int degree, string invert) =>
        new SteadyLine(balance, degree, "The steady state of time 0, for the lines near a sonic point that began on one.").Sonic(invert);

    private Routine Quick()
    {
        Expr[] formulas = [.. balance.Reference, .. balance.Start];
        Expr[] middle = [.. Routine.Load(Middles, 0, formulas).Zip(formulas, (value, formula) => formula.IsConstant ? formula : value)];
        Expr[] values = [.. middle.Take(physics.Components)], start = [.. middle.Skip(physics.Components)];

        // A middle node is its own steady state.
        var known = line.Count % 2 == 1 && balance.Steadiness == Steadiness.Moving ? (line.Count / 2) + 1 : -1;
        var groups = line.SampleFields.Where((_, sample) => sample != known)
            .Select((fields, i) => (Target: new Target(values, fields, start), Group: i / MostChains))
            .GroupBy(pair => pair.Group, pair => pair.Target)
            .Select(group => balance.Inversion.Continue(Routine, [.. group]))
            .ToList();
        var points = groups.SelectMany(group => group.Points).ToList();
        if (known >= 0)
        {
            points.Insert(known, line.Nodes[known - 1]);
        }

        var trusted = physics.Graph.All(groups.Select(group => group.Trusted));
        var sloped = physics.Graph.Any(Enumerable.Range(0, physics.FieldCount).Where(physics.IsShaping)
            .Select(f => Stencil.Range([.. line.SampleFields.Select(fields => fields[f])]) > 0));
        Store(points, sloped & trusted, lanes: null);
        Leave(sloped & !trusted);
        return Routine;
    }

    private Routine Careful(string invert)
    {
        var waiting = Routine.Load(pending, 0, "pending");
        Routine.When(waiting, () =>
        {
            var lanes = waiting & MayFollow();
            Leave(Routine.When(lanes, [lanes], () =>
            {
                var (points, status) = Solve(invert);
                var holds = (status >= RootStatus.Exact) & KeepsClearOfSonicPoints(points);
                Store(points, holds, lanes);
                return [!holds];
            })[0]);
        });
        return Routine;
    }

    private Routine Sonic(string invert)
    {
        var (initial, waiting) = (line.ByNode(CellArguments.Initial, "initial", physics.Components), Routine.Load(pending, 0, "pending"));
        nodes = [.. nodes.Select((node, i) => node with { State = line.Load(initial, i, node.State) })];
        Routine.When(waiting & physics.Graph.Truth(line.Count > 1), () =>
        {
            var sizes = InMiddle(physics.Scales(Variables, physics.Symbols));
            var lanes = waiting & physics.Graph.All(AtNodes().Zip(sizes, (values, size) => Stencil.Range(values) <= Constant * size));
            Routine.When(lanes, () =>
            {
                // The critical state stands in for a root that rounding has lost.
                var (points, status) = Solve(invert);
                Store(points, status >= RootStatus.Clamped, lanes);
            });
        });
        return Routine;
    }

    private void Store(IReadOnlyList<Point> points, Expr holds, Expr? lanes)
    {
        line.StoreSamples(CellArguments.Steady, "steady", [.. points.Select(point => point.State)], lanes);
        Routine.Store(found, 0, [lanes is null ? holds : If(lanes, holds, Routine.Load(found, 0, "found"))]);
    }

    private void Leave(Expr lanes)
    {
        Routine.Store(pending, 0, [lanes]);
        Routine.Flag(Flags.Hard, lanes);
    }

    private Expr[] InMiddle(IReadOnlyList<Expr> formulas) => [.. physics.At(formulas, nodes[(line.Count - 1) / 2])
        .Zip(physics.At(formulas, nodes[line.Count / 2]), (a, b) => a == b ? a : 0.5 * (a + b))];

    private Expr[][] AtNodes() => nodes.Select(node => physics.At(Variables, node)).ToArray().Transpose();

    // Whether the nodes may follow the steady state, told from the variables and so without a root.
    private Expr MayFollow()
    {
        var middle = InMiddle(physics.Symbols.State);
        var unbalanced = line.SampleFields.Select(fields => physics.At(Variables, new Point(middle, fields))).ToArray().Transpose();
        return physics.Graph.Any(AtNodes().Zip(unbalanced, (values, shaped) => BalancedLine.Follows(values, Stencil.Range(shaped))));
    }

    private Expr KeepsClearOfSonicPoints(Point[] points)
    {
        var waves = physics.Law.Waves[line.Axis];
        return physics.Graph.All(new[] { waves[0], waves[waves.Count - 1] }.SelectMany(wave =>
        {
            var middle = InMiddle([wave])[0];
            return points.Select(point => MostGain * physics.At(wave, point) * middle >= middle * middle);
        }));
    }

    // Each root keeps the branch of the state at its own place, so a crest may lie inside the cell. On a face the
    // state's polynomial tells the branch or, where that is not admissible, the nearest node.
    private (Point[] Points, Expr Status) Solve(string invert)
    {
        Point[] inner = [.. nodes.Select(balance.Allowed)];
        Point[] faces = [.. line.ToFaces([.. inner.Select(node => node.State)]).Select((state, side) =>
        {
            var face = new Point(state, line.FaceFields[side]);
            return face with { State = If(physics.Admissible(face), state, inner[side * (line.Count - 1)].State) };
        })];
        var values = InMiddle(balance.Reference);
        var roots = inner.Prepend(faces[0]).Append(faces[1])
            .Select(start => Routine.Call(invert, [start.State, start.Fields, values], [.. start.State, physics.Graph.Symbol("status")]))
            .ToArray();
        return (
            [.. roots.Zip(line.SampleFields, (root, fields) => new Point([.. root.Take(physics.Components)], fields))],
            Min(roots.Select(root => root.Last())));
    }
}
