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

/// <summary>Finds a block's steady state through the middle of a grid line.</summary>
internal sealed class SteadyLine(GridLine line, Balance balance)
{
    /// <summary>More roots than this side by side do not fit in the registers.</summary>
    private const int MostChains = 5;

    /// <summary>Variables that vary by less than this share of their size are constant, up to the round-off of a long run.</summary>
    private const double Constant = 1e-9;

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
            points.Insert(known, line.Nodes[known - 1]);
        }

        return new([.. points], physics.Graph.All(groups.Select(group => group.Trusted)));
    }

    /// <summary>Guarded roots, each on the branch of the state at its own place, so that a crest may lie inside the cell.</summary>
    public SteadyState Careful(string invert)
    {
        var (graph, values) = (physics.Graph, Middle(balance.Reference));
        var found = Starts().Select(start =>
            line.Routine.Call(invert, [start.State, start.Fields, values], [.. start.State, graph.Symbol("status")])).ToArray();
        Point[] points = [.. found.Zip(line.SampleFields, (result, fields) => new Point([.. result.Take(physics.Components)], fields))];
        var status = Min(found.Select(result => result.Last()));
        var oneWay = points.Select(point => physics.Waves(line.Axis, point)).Select(waves => (waves[0] >= 0) | (waves.Last() < 0)).ToArray();
        var oneBranch = graph.All(oneWay) | !graph.Any(oneWay);

        // A state that lacks a root or changes its branch is steady only if it is the very state of the nodes.
        return new(points, ((status >= RootStatus.Exact) & oneBranch) | ((status >= RootStatus.Clamped) & HasConstantVariables()));
    }

    /// <summary>What <see cref="BalancedLine.Follows"/> would find, told from the variables and so without a root.</summary>
    public Expr MayFollow()
    {
        var (variables, middle) = (inversion.Chart.Values, Middle(physics.Symbols.State));
        var actual = line.Nodes.Select(node => physics.At(variables, node)).ToArray().Transpose();
        var unbalanced = line.SampleFields.Select(fields => physics.At(variables, new Point(middle, fields))).ToArray().Transpose();
        return physics.Graph.Any(actual.Zip(unbalanced, (values, shaped) => BalancedLine.Follows(values, Stencil.Range(shaped))));
    }

    private Expr[] Middle(IReadOnlyList<Expr> formulas) => [.. physics.At(formulas, line.Nodes[(line.Count - 1) / 2])
        .Zip(physics.At(formulas, line.Nodes[line.Count / 2]), (a, b) => a == b ? a : 0.5 * (a + b))];

    // The state's polynomial tells the branch on a face; where it is not admissible, the nearest node does.
    private IEnumerable<Point> Starts()
    {
        Point[] nodes = [.. line.Nodes.Select(balance.Allowed)];
        Point[] faces = [.. line.ToFaces([.. nodes.Select(node => node.State)]).Select((state, side) =>
        {
            var face = new Point(state, line.FaceFields[side]);
            return face with { State = If(physics.Admissible(face), state, nodes[side * (line.Count - 1)].State) };
        })];
        return [faces[0], .. nodes, faces[1]];
    }

    private Expr HasConstantVariables()
    {
        var variables = inversion.Chart.Values;
        var sizes = Middle(physics.Scales(variables, physics.Symbols));
        var actual = line.Nodes.Select(node => physics.At(variables, node)).ToArray().Transpose();
        return physics.Graph.Truth(line.Count > 1) & physics.Graph.All(actual.Zip(sizes, (values, size) => Stencil.Range(values) <= Constant * size));
    }
}
