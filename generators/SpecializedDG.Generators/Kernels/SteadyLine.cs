using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Physics;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>A state at the samples of a grid line (lower face, nodes, upper face), and the lanes in which it is truly steady.</summary>
internal sealed record SteadyState(Point[] Samples, Expr Holds);

/// <summary>Finds a block's steady state through the middle of the given nodes of a grid line.</summary>
internal sealed class SteadyLine(GridLine line, Balance balance, Point[] nodes)
{
    /// <summary>More roots than this side by side do not fit in the registers.</summary>
    private const int MostChains = 5;

    /// <summary>Variables that vary by less than this share of their size are constant, up to the round-off of a root.</summary>
    private const double Constant = 1e-12;

    /// <summary>
    /// A change of the state grows along a steady state as its slowest wave slows down. Traces that magnify it more than this
    /// are unstable at the usual time step.
    /// </summary>
    private const double MostGain = 2;

    private readonly Physics physics = line.Physics;
    private readonly Inversion inversion = balance.Inversion;

    /// <summary>A few unguarded steps from the middle, which serve away from sonic points and on resolved fields.</summary>
    public SteadyState Quick()
    {
        var (values, start) = (Middle(balance.Reference), Middle(balance.Start));

        // A middle node is its own steady state.
        var known = line.Count % 2 == 1 && balance.Steadiness == Steadiness.Moving ? (line.Count / 2) + 1 : -1;
        var groups = line.SampleFields.Where((_, sample) => sample != known)
            .Select((fields, i) => (Target: new Target(values, fields, start), Group: i / MostChains))
            .GroupBy(pair => pair.Group, pair => pair.Target)
            .Select(group => inversion.Continue(line.Routine, [.. group]))
            .ToList();
        var points = groups.SelectMany(group => group.Points).ToList();
        if (known >= 0)
        {
            points.Insert(known, nodes[known - 1]);
        }

        return new([.. points], physics.Graph.All(groups.Select(group => group.Trusted)));
    }

    /// <summary>Guarded roots, for a steady state that keeps clear of sonic points.</summary>
    public SteadyState Careful(string invert)
    {
        var (points, status) = Solve(invert);
        var waves = points.Select(point => physics.Waves(line.Axis, point)).ToArray();
        var calm = new[] { 0, waves[0].Length - 1 }.SelectMany(wave =>
        {
            var middle = Middle([physics.Law.Waves[line.Axis][wave]])[0];
            return waves.Select(speeds => MostGain * speeds[wave] * middle >= middle * middle);
        });
        return new(points, (status >= RootStatus.Exact) & physics.Graph.All(calm));
    }

    /// <summary>For nodes that lie on one steady state, sonic points and all. A critical state stands in for a root that rounding has lost.</summary>
    public SteadyState Through(string invert)
    {
        var (points, status) = Solve(invert);
        return new(points, status >= RootStatus.Clamped);
    }

    public Expr HasConstantVariables()
    {
        var sizes = Middle(physics.Scales(inversion.Chart.Values, physics.Symbols));
        return physics.Graph.Truth(line.Count > 1) & physics.Graph.All(Variables().Zip(sizes, (values, size) => Stencil.Range(values) <= Constant * size));
    }

    /// <summary>What <see cref="BalancedLine.Follows"/> would find, told from the variables and so without a root.</summary>
    public Expr MayFollow()
    {
        var (variables, middle) = (inversion.Chart.Values, Middle(physics.Symbols.State));
        var unbalanced = line.SampleFields.Select(fields => physics.At(variables, new Point(middle, fields))).ToArray().Transpose();
        return physics.Graph.Any(Variables().Zip(unbalanced, (values, shaped) => BalancedLine.Follows(values, Stencil.Range(shaped))));
    }

    private Expr[] Middle(IReadOnlyList<Expr> formulas) => [.. physics.At(formulas, nodes[(line.Count - 1) / 2])
        .Zip(physics.At(formulas, nodes[line.Count / 2]), (a, b) => a == b ? a : 0.5 * (a + b))];

    // The state's polynomial tells the branch on a face; where it is not admissible, the nearest node does.
    private IEnumerable<Point> Starts()
    {
        Point[] inner = [.. nodes.Select(balance.Allowed)];
        Point[] faces = [.. line.ToFaces([.. inner.Select(node => node.State)]).Select((state, side) =>
        {
            var face = new Point(state, line.FaceFields[side]);
            return face with { State = If(physics.Admissible(face), state, inner[side * (line.Count - 1)].State) };
        })];
        return [faces[0], .. inner, faces[1]];
    }

    private Expr[][] Variables() => nodes.Select(node => physics.At(inversion.Chart.Values, node)).ToArray().Transpose();

    // Each root keeps the branch of the state at its own place, so a crest may lie inside the cell.
    private (Point[] Points, Expr Status) Solve(string invert)
    {
        var values = Middle(balance.Reference);
        var found = Starts().Select(start =>
            line.Routine.Call(invert, [start.State, start.Fields, values], [.. start.State, physics.Graph.Symbol("status")])).ToArray();
        return (
            [.. found.Zip(line.SampleFields, (result, fields) => new Point([.. result.Take(physics.Components)], fields))],
            Min(found.Select(result => result.Last())));
    }
}
