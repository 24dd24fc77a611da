using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Physics;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// What balances the collocated space: traces from equilibrium variables, and the subtraction of a local steady state.
/// Both take the quick way alone, and mark the lanes of each line that the solver must redo with care.
/// </summary>
internal sealed class BalancedKernels
{
    private const int MostChains = 5;

    private readonly Physics physics;
    private readonly IReadOnlyList<Balance> axes;

    // The values that are worked out once at each node and then read along every axis.
    private readonly Expr[] shared;

    public BalancedKernels(IReadOnlyList<Balance> axes)
    {
        this.axes = axes;
        physics = axes[0].Physics;
        shared = [.. axes.SelectMany(axis => axis.Inversion.Unknowns(physics.Symbols.State).Concat(axis.Inversion.Chart.Values)).Where(value => value.Operands.Count > 0).Distinct()];
    }

    public int SharedCount => shared.Length;

    /// <summary>Arguments: state, fields, shared values. An item is a line along x.</summary>
    public Routine Nodes(int degree)
    {
        var line = new GridLine(physics, degree, 0, "The equilibrium variables and the unknowns of their inverse at the nodes.");
        var results = line.NodeArgument("shared", shared.Length);
        line.PrefetchNextPack();
        for (var first = 0; first < line.Count; first += MostChains)
        {
            var values = line.Nodes.Skip(first).Take(MostChains).Select(node => physics.At(shared, node)).ToArray();
            line.Routine.Interleave([.. values.Select(node => node.Take(1).ToArray())]);
            line.Routine.Store(results, first * shared.Length, values.SelectMany(node => node));
        }

        return line.Routine;
    }

    /// <summary>Further arguments: shared values, trusted lanes of each line, lower traces, upper traces.</summary>
    public Routine Traces(int degree, int axis)
    {
        var inversion = axes[axis].Inversion;
        var line = new GridLine(physics, degree, axis, "Interpolates the equilibrium variables to the faces, and solves for the traces.");
        var at = ReadShared(line);
        var trusted = line.Routine.Argument("trusted", 1);
        var values = line.ToFaces([.. line.Nodes.Select((_, i) => at(inversion.Chart.Values, i))]);
        var starts = line.ToFaces([.. line.Nodes.Select((_, i) => at(inversion.Unknowns(physics.Symbols.State), i))]);
        var found = inversion.Quick(line.Routine, [.. line.FaceFields.Select((fields, side) => new Target(values[side], fields, starts[side]))]);
        CollocatedKernels.StoreTraces(line, [.. found.Select(trace => trace.Point.State)]);
        Report(line.Routine, trusted, found[0].Trusted & found[1].Trusted & (found[0].Branch * found[1].Branch > 0));
        return line.Routine;
    }

    /// <summary>Further arguments: shared values, trusted lanes of each line, rate, uniforms.</summary>
    public Routine Steady(int degree, int axis)
    {
        var balance = axes[axis];
        var inversion = balance.Inversion;
        var line = new GridLine(physics, degree, axis, "Takes from the rate what the quadrature makes of the steady state through the middle of each line.");
        var (routine, n, graph) = (line.Routine, line.Count, physics.Graph);
        var at = ReadShared(line);
        var trusted = routine.Argument("trusted", 1);
        var rate = line.NodeArgument("rate", physics.Components);
        var aspect = line.ReadAspect(out _);

        // Every point starts from the middle, so that their first steps share all their powers. The traces vouch for a single branch.
        Expr[] Middle(IReadOnlyList<Expr> formulas) => [.. at(formulas, degree / 2).Zip(at(formulas, n / 2), (a, b) => a == b ? a : 0.5 * (a + b))];
        var (values, start) = (Middle(balance.Reference), Middle(inversion.Unknowns(balance.Allowed(physics.Symbols).State)));
        var known = n % 2 == 1 && balance.Steadiness == Steadiness.Moving ? (n / 2) + 1 : -1;
        Expr[][] fields = [line.FaceFields[0], .. line.Nodes.Select(node => node.Fields), line.FaceFields[1]];
        var solved = fields.Where((_, sample) => sample != known).Select((at, i) => (Target: new Target(values, at, start), Group: i / MostChains))
            .GroupBy(pair => pair.Group, pair => pair.Target).SelectMany(group => inversion.Quick(routine, [.. group])).ToList();
        var points = solved.Select(found => found.Point).ToList();
        if (known >= 0)
        {
            points.Insert(known, line.Nodes[n / 2]);
        }

        var steady = (routine.Load(trusted, 0, "trusted") > 0) & graph.All(solved.Select(found => found.Trusted).Distinct());
        var slopes = line.FieldSlopes();
        foreach (var c in balance.Subtracted)
        {
            var error = line.Divergence([.. points.Select(point => physics.Flux(axis, point)[c])]);
            line.Change(rate, c, (i, old) => old - (aspect * If(steady, error[i] + physics.Force(axis, points[i + 1], slopes[i])[c], 0)));
        }

        Report(routine, trusted, steady);
        return routine;
    }

    private static void Report(Routine routine, Pointer trusted, Expr lanes)
    {
        routine.Store(trusted, 0, [If(lanes, 1, 0)]);
        routine.Flag(Flags.Hard, !lanes);
    }

    // Evaluates formulas at a node, reading what is shared instead of working it out again.
    private Func<IReadOnlyList<Expr>, int, Expr[]> ReadShared(GridLine line)
    {
        var source = line.NodeArgument("shared", shared.Length);
        var loaded = line.Nodes.Select((_, i) => line.Load(source, i, shared)).ToArray();
        return (formulas, i) => physics.At(formulas.Substitute(shared, loaded[i]), line.Nodes[i]);
    }
}
