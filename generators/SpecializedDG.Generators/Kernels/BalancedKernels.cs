using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Physics;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// What balances the collocated space: traces from equilibrium variables, and a local steady state to subtract.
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

    /// <summary>The values kept for each node while a pack's traces are found.</summary>
    public int SharedCount => shared.Length;

    /// <summary>The values kept for each line until its fluxes are known: the trusted lanes, then what its steady state needs.</summary>
    public int KeptCount => 1 + axes.Max(axis => MiddleValues(axis.Axis).Length);

    public Routine Nodes(int degree)
    {
        var line = new GridLine(physics, degree, 0, "The equilibrium variables and the unknowns of their inverse at the nodes.");
        var results = line.ByNode(CellArguments.Shared, "shared", shared.Length);
        line.PrefetchFields(whole: true);
        for (var first = 0; first < line.Count; first += MostChains)
        {
            var values = line.Nodes.Skip(first).Take(MostChains).Select(node => physics.At(shared, node)).ToArray();
            line.Routine.Interleave([.. values.Select(node => node.Take(1).ToArray())]);
            line.Routine.Store(results, first * shared.Length, values.SelectMany(node => node));
        }

        return line.Routine;
    }

    public Routine Traces(int degree, int axis)
    {
        var inversion = axes[axis].Inversion;
        var line = new GridLine(physics, degree, axis, "Interpolates the equilibrium variables to the faces, and solves for the traces.");
        line.PrefetchState(CellArguments.ComingState, "comingState");
        var at = ReadShared(line);
        var values = line.ToFaces([.. line.Nodes.Select((_, i) => at(inversion.Chart.Values, i))]);
        var starts = line.ToFaces([.. line.Nodes.Select((_, i) => at(inversion.Unknowns(physics.Symbols.State), i))]);
        var found = inversion.Quick(line.Routine, [.. line.FaceFields.Select((fields, side) => new Target(values[side], fields, starts[side]))]);
        line.StoreTraces(found.Points);
        var kept = Kept(line);
        line.Routine.Store(kept, KeptOffset(line) + 1, Middle(line, MiddleValues(axis), at));
        Report(line, kept, found.Trusted & physics.Graph.All(found.Points.Select(physics.Admissible)) & (found.Branches[0] * found.Branches[1] > 0) & Moderate(line, found.Points));
        return line.Routine;
    }

    /// <summary>For each line and each of its samples (lower face, nodes, upper face) the results are laid out like those of a Terms kernel.</summary>
    public Routine Steady(int degree, int axis)
    {
        var balance = axes[axis];
        var inversion = balance.Inversion;
        var line = new GridLine(physics, degree, axis, "The flux and the forces of the steady state through the middle of each line.");
        var (routine, n, width) = (line.Routine, line.Count, physics.Components);
        line.PrefetchState(CellArguments.ComingStart, "comingStart");
        var (kept, middleValues) = (Kept(line), MiddleValues(axis));
        var middle = routine.Load(kept, KeptOffset(line) + 1, middleValues);

        // Every point starts from the middle, and the traces vouch for a single branch. A middle node is its own steady state.
        Expr[] Read(IEnumerable<Expr> formulas) => [.. formulas.Select(formula => Array.IndexOf(middleValues, formula) is >= 0 and var place
            ? middle[place]
            : Middle(line, [formula], (plain, i) => physics.At(plain, line.Nodes[i]))[0])];
        var (values, start) = (Read(balance.Reference), Read(balance.Start));
        var known = n % 2 == 1 && balance.Steadiness == Steadiness.Moving ? (n / 2) + 1 : -1;
        Target[] targets = [.. line.Nodes.Select(node => node.Fields).Prepend(line.FaceFields[0]).Append(line.FaceFields[1]).Select(fields => new Target(values, fields, start))];
        var groups = targets.Where((_, sample) => sample != known).Select((target, i) => (target, Group: i / MostChains))
            .GroupBy(pair => pair.Group, pair => pair.target).Select(group => inversion.Continue(routine, [.. group])).ToList();
        var points = groups.SelectMany(group => group.Points).ToList();
        if (known >= 0)
        {
            points.Insert(known, inversion.AtStart(targets[known]));
        }

        var perSample = width * (1 + physics.FieldCount);
        var steady = routine.Load(kept, KeptOffset(line), "trusted") & physics.Graph.All(groups.Select(group => group.Trusted)) & Moderate(line, points);
        Report(line, kept, steady);
        var results = line.ByLine(CellArguments.Steady, "steady", points.Count * perSample);
        for (var sample = 0; sample < points.Count; sample++)
        {
            foreach (var c in balance.Subtracted)
            {
                var forces = sample == 0 || sample > n ? [] : physics.Coupling[axis].Select(field => field[c]).Reverse().SkipWhile(force => force.IsZero).Reverse();
                routine.Store(results, (sample * perSample) + c, physics.At([physics.Law.Flux[axis][c], .. forces], points[sample]).Select(term => If(steady, term, 0)), width);
            }
        }

        return routine;
    }

    private static Expr[] Middle(GridLine line, IReadOnlyList<Expr> formulas, Func<IReadOnlyList<Expr>, int, Expr[]> at) =>
        [.. at(formulas, (line.Count - 1) / 2).Zip(at(formulas, line.Count / 2), (a, b) => a == b ? a : 0.5 * (a + b))];

    private Expr[] MiddleValues(int axis) => axes[axis].Subtracted.Length == 0 ? [] : [.. axes[axis].Start.Concat(axes[axis].Reference).Where(value => value.Operands.Count > 0).Distinct()];

    private Pointer Kept(GridLine line) => line.ByLine(CellArguments.Kept, "kept", KeptCount);

    private int KeptOffset(GridLine line) => line.Axis * line.Lines * KeptCount;

    private void Report(GridLine line, Pointer kept, Expr lanes)
    {
        line.Routine.Store(kept, KeptOffset(line), [lanes]);
        line.Routine.Flag(Flags.Hard, !lanes);
    }

    // An iteration is held near its start. A formula is not, and an exponential over an unresolved scale height gives anything.
    private Expr Moderate(GridLine line, IEnumerable<Point> points) => axes[line.Axis].Inversion is not ClosedInversion || physics.Law.Positive.Count == 0
        ? physics.Graph.Truth(true)
        : physics.Graph.All(Enumerable.Range(0, physics.Components).Where(c => physics.VectorAxes[c] < 0)
            .Select(c => Max(points.Select(point => point.State[c])) <= 4 * Max(line.Nodes.Select(node => Abs(node.State[c])))));

    // Evaluates formulas at a node, reading what is shared instead of working it out again.
    private Func<IReadOnlyList<Expr>, int, Expr[]> ReadShared(GridLine line)
    {
        var source = line.ByNode(CellArguments.Shared, "shared", shared.Length);
        var loaded = line.Nodes.Select((_, i) => line.Load(source, i, shared)).ToArray();
        return (formulas, i) => physics.At(formulas.Substitute(shared, loaded[i]), line.Nodes[i]);
    }
}
