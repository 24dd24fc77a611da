using SpecializedDG.Generators.Inversions;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// Kernels that find a block's steady state through the middle of each grid line, at its nodes and faces, and note the lanes
/// in which they did. Each flags the lanes that it leaves to the next.
/// </summary>
internal sealed class SteadyLine(GridLine line, Balance balance)
{
    private const int MostChains = 5; // More roots than this side by side do not fit in the registers.
    private const double Constant = 1e-12; // Variables that vary by less than this share of their size differ by the round-off of a root.

    /// <summary>
    /// A change of the state grows along a steady state as one of its waves slows down. Traces that magnify it more than this
    /// are unstable at the usual time step.
    /// </summary>
    private const double MostGain = 2;

    private const double Even = 0.25; // A flow that keeps its flux through a cell within this share may be a steady one.
    private const double Thinning = 0.5; // It must also thin out by this share of what that implies, which a wind across an axis does not.

    private readonly Physics physics = line.Physics;
    private readonly Output found = line.Call.Found.Strided(1), pending = line.Call.Pending.Strided(1);
    private readonly Output middles = line.Call.Middles.Strided(2 * line.Physics.Components);
    private Point[] nodes = line.Nodes;

    private LawRoutine Routine => line.Routine;

    private IReadOnlyList<Expr> Variables => balance.Inversion.Chart.Values;

    /// <summary>A kernel of its own, because the processor can overlap the long chains of short loops alone.</summary>
    public void Middle()
    {
        line.PrefetchFields();
        Routine.Store(middles, 0, Reference());
    }

    public void Radial() => Routine.Flag(Flags.Hard, IsRadial());

    public void Quick()
    {
        Expr[] formulas = [.. balance.Reference, .. balance.Inversion.Unknowns(balance.Start)];
        Expr[] middle = [.. Routine.Load(middles, 0, formulas).Zip(formulas, (value, formula) => formula.IsConstant ? formula : value)];
        Expr[] values = [.. middle.Take(physics.Components)], start = [.. middle.Skip(physics.Components)];

        // A middle node is its own steady state.
        var known = line.Count % 2 == 1 && balance is { Steadiness: Steadiness.Moving, Widens: false } ? (line.Count / 2) + 1 : -1;
        var groups = line.SampleFields.Select((fields, sample) => new Target(Carried(values, sample), fields, start))
            .Where((_, sample) => sample != known)
            .Select((target, i) => (Target: target, Group: i / MostChains))
            .GroupBy(pair => pair.Group, pair => pair.Target)
            .Select(group => balance.Inversion.Continue(Routine, [.. group]))
            .ToList();
        var points = groups.SelectMany(group => group.Points).ToList();
        if (known >= 0)
        {
            points.Insert(known, line.Nodes[known - 1]);
        }

        var trusted = physics.Graph.All(groups.Select(group => group.Trusted)).Labelled("trusted");
        var sloped = physics.Graph.Any(Enumerable.Range(0, physics.FieldCount).Where(physics.IsShaping)
            .Select(f => Stencil.Range([.. line.SampleFields.Select(fields => fields[f])]) > 0)).Labelled("sloped");
        sloped |= IsRadial();
        Store(points, sloped & trusted, physics.Graph.Truth(true));
        Leave(sloped & !trusted);
    }

    public void Careful(Kernel<InvertCall> invert)
    {
        var waiting = Routine.Load(pending);
        Routine.When(waiting, () =>
        {
            var lanes = (waiting & MayFollow()).Labelled("mayFollow");
            Leave(Routine.When(lanes, [lanes], () =>
            {
                var (points, isExact) = Solve(invert, lanes, RootStatus.Exact);
                var holds = (isExact & KeepsClearOfSonicPoints(points)).Labelled("holds");
                Store(points, holds, lanes);
                return [!holds];
            })[0]);
        });
    }

    /// <summary>Near a sonic point a steady state magnifies every change of the nodes. The one that the run began on stays put.</summary>
    public void Sonic(Kernel<InvertCall> invert)
    {
        var (initial, waiting) = (line.ByNode(line.Call.Initial), Routine.Load(pending));
        nodes = [.. nodes.Select((node, i) => node with { State = line.Load(initial, i, node.State) })];
        Routine.When(waiting & physics.Graph.Truth(line.Count > 1), () =>
        {
            var sizes = InMiddle(physics.Scales(Variables, physics.Symbols));
            var lanes = waiting & physics.Graph.All(AtNodes().Zip(sizes, (values, size) => Stencil.Range(values) <= Constant * size));
            Routine.When(lanes.Labelled("beganSteady"), () =>
            {
                // The critical state stands in for a root that rounding has lost.
                var (points, holds) = Solve(invert, lanes, RootStatus.Clamped);
                Store(points, holds, lanes);
            });
        });
    }

    private void Store(IReadOnlyList<Point> points, Expr holds, Expr lanes)
    {
        for (var sample = 0; sample < points.Count; sample++)
        {
            var (array, offset) = line.PlaceOfSteady(sample);
            Routine.StoreWhere(lanes, array, offset, points[sample].State);
        }

        Routine.StoreWhere(lanes, found, 0, [holds]);
    }

    private void Leave(Expr lanes)
    {
        Routine.Store(pending, 0, [lanes]);
        Routine.Flag(Flags.Hard, lanes);
    }

    private Expr[] InMiddle(IReadOnlyList<Expr> formulas) => InMiddle(node => physics.At(formulas, nodes[node]));

    private Expr[] InMiddle(Func<int, Expr[]> atNode) =>
        [.. atNode((line.Count - 1) / 2).Zip(atNode(line.Count / 2), (a, b) => a == b ? a : (0.5 * (a + b)).Labelled("middle"))];

    private Expr[] Carried(IReadOnlyList<Expr> values, int sample, int direction = 1) =>
        line.Metric.Carried(values, balance.Powers, sample, direction);

    // The variables that each node's steady state has in the middle.
    private Expr[][] AtNodes() => nodes.Select((node, i) => Carried(physics.At(Variables, node), i + 1, -1)).ToArray().Transpose();

    private IEnumerable<int> Flows => Enumerable.Range(0, physics.Components).Where(j => balance.Powers[j] != 0);

    // A radius shapes a flow as a field does. Few flows follow it alone, and the others are spared the roots.
    private Expr IsRadial() => physics.Graph.Any(Flows.Where(_ => line.Axis == 0).Select(j =>
    {
        var (inner, outer) = (Carried(physics.At(Variables, nodes[0]), 0)[j], Carried(physics.At(Variables, nodes[0]), line.Count + 1)[j]);
        return BalancedLine.Follows(AtNodes()[j], Abs(outer - inner));
    })).Labelled("radial");

    // The variables in the middle, and a start for the roots. Near an axis a steady flow is too steep for the polynomial, and would
    // spoil the traces of any other. So it is the reference only for nodes that spread as it does, and for others the state at rest is.
    private Expr[] Reference()
    {
        var own = InMiddle(node => Carried(physics.At(balance.Reference, nodes[node]), node + 1, -1));
        Expr[] moving = [.. own, .. InMiddle(balance.Inversion.Unknowns(balance.Start))];
        if (!balance.Widens)
        {
            return moving;
        }

        var (rest, kept) = (physics.Stopped(physics.Symbols), AtNodes());
        var steady = nodes.Select((_, i) => Carried(own, i + 1)).ToArray().Transpose();
        var plain = nodes.Select(node => physics.At(Variables, node)).ToArray().Transpose();
        var spreads = physics.Graph.Any(Flows.Select(j =>
            (Stencil.Range(kept[j]) < Even * Abs(own[j])) & (Stencil.Range(plain[j]) >= Thinning * Stencil.Range(steady[j]))));
        var resting = physics.At(balance.Reference, rest).Select((value, j) => balance.Powers[j] == 0 ? value : physics.Graph.Zero);
        return If(spreads.Labelled("spreads"), moving, InMiddle([.. resting, .. balance.Inversion.Unknowns(rest.State)]));
    }

    // Whether the nodes may follow the steady state, told from the variables and so without a root.
    private Expr MayFollow()
    {
        var middle = InMiddle(physics.Symbols.State);
        var unbalanced = line.SampleFields
            .Select((fields, sample) => Carried(physics.At(Variables, new Point(middle, fields)), sample, -1)).ToArray().Transpose();
        return physics.Graph.Any(AtNodes().Zip(unbalanced, (values, shaped) => BalancedLine.Follows(values, Stencil.Range(shaped))));
    }

    private Expr KeepsClearOfSonicPoints(Point[] points)
    {
        // Bounds miss the inner waves, but the variables' determinant vanishes with any speed.
        var (waves, state) = (physics.Law.Waves[line.Axis], physics.Symbols.State);
        Expr[] watched = physics.Law.WavesAreBounds
            ? [LinearSystem.Solve(Variables.Jacobian(state), state).Determinant]
            : [waves[0], waves[^1]];
        return physics.Graph.All(watched.SelectMany(wave =>
        {
            var middle = InMiddle([wave])[0];
            return points.Select(point => (MostGain * physics.At(wave, point) * middle >= middle * middle).Labelled("clear"));
        }));
    }

    // Each root keeps the branch of the state at its own place, so a crest may lie inside the cell. On a face the
    // state's polynomial tells the branch or, where that is not admissible, the nearest node.
    private (Point[] Points, Expr Found) Solve(Kernel<InvertCall> invert, Expr lanes, double leastStatus)
    {
        Point[] inner = [.. nodes.Select(balance.Allowed)];
        Point[] faces = [.. line.ToFaces([.. inner.Select(node => node.State)]).Select((state, side) =>
        {
            var face = new Point(state, line.FaceFields[side]);
            return face with { State = If(physics.Admissible(face), state, inner[side * (line.Count - 1)].State) };
        })];
        var (values, points) = (Reference().Take(physics.Components).ToArray(), inner.Prepend(faces[0]).Append(faces[1]).ToArray());

        // A search that fails is a long one. The faces are the likeliest to, so they go first, and a lane that has failed seeks its start.
        foreach (var sample in Enumerable.Range(0, points.Length).OrderBy(sample => sample % (line.Count + 1) != 0))
        {
            var start = points[sample];
            var (root, status) = Routine.Invert(invert, start, If(lanes, Carried(values, sample), physics.At(Variables, start)));
            (points[sample], lanes) = (root, (lanes & (status >= leastStatus)).Labelled("found"));
        }

        return (points, lanes);
    }
}
