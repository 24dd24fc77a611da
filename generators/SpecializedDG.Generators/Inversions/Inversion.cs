using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Inversions;

/// <summary>A state to find: its equilibrium variables, its fields, and where the unknowns start.</summary>
internal sealed record Target(Expr[] Values, Expr[] Fields, Expr[] Start);

/// <summary>For each target its state and its unknowns; and the lanes in which all converged.</summary>
internal sealed record Found(Point[] Points, Expr[][] Unknowns, Expr Trusted);

/// <summary>The way from equilibrium variables back to the state.</summary>
internal abstract class Inversion(Physics physics, Chart chart)
{
    public const int MostSteps = 60; // Enough to halve an error to round-off, which is how a double root converges.
    protected const double SonicSnap = 1e-13; // Variables this near those of the critical state, relatively, differ by round-off.
    protected const double LongestStep = 0.25; // A step that changes the state by a greater share may leave its branch.

    public Physics Physics => physics;

    public Chart Chart => chart;

    protected Graph Graph => physics.Graph;

    public static Inversion For(Physics physics, Chart chart)
    {
        if (chart.Inverse is { } inverse)
        {
            return inverse.Root is null
                ? new ClosedInversion(physics, chart, inverse.State)
                : new RootInversion(physics, chart, inverse.State, inverse.Root);
        }

        // Variables that are linear in the state need a single step of Newton's method, from anywhere.
        var state = physics.Symbols.State;
        var jacobian = chart.Values.Jacobian(state);
        if (jacobian.Any(row => row.Any(entry => entry.DependsOn(state))))
        {
            return new NewtonInversion(physics, chart);
        }

        var origin = chart.Values.Substitute(state, state.Select(_ => physics.Graph.Zero));
        return new ClosedInversion(physics, chart, LinearSystem.Solve(jacobian, Minus([.. chart.Symbols], origin)).Solution);
    }

    /// <summary>The iteration's unknowns for a given state.</summary>
    public abstract Expr[] Unknowns(Expr[] state);

    /// <summary>A few unguarded steps from good starts, for several targets side by side. Hard lanes come back untrusted.</summary>
    public abstract Found Quick(Routine routine, IReadOnlyList<Target> targets);

    /// <summary>The same for targets that differ only in their fields, and start from one admissible state.</summary>
    public virtual Found Continue(Routine routine, IReadOnlyList<Target> targets)
    {
        var found = Quick(routine, targets);
        return found with { Trusted = found.Trusted & Graph.All(found.Points.Select(physics.Admissible)) };
    }

    /// <summary>The state of a target whose start is already right.</summary>
    public abstract Point AtStart(Target target);

    /// <summary>The state on the branch of <paramref name="start"/>, followed by its <see cref="RootStatus"/>.</summary>
    public Expr[] Robust(Routine routine, Expr[] values, Point start)
    {
        var target = new Target(values, start.Fields, Unknowns(start.State));
        var quick = Quick(routine, [target]);
        var trusted = (quick.Trusted & physics.Admissible(quick.Points[0])).Labelled("trusted");
        Expr[] result = [.. quick.Points[0].State, If(trusted, RootStatus.Exact, RootStatus.Failed).Labelled("status")];
        return target.Start.Length == 0 ? result : routine.When(!trusted, result, () => Guarded(routine, target, start));
    }

    /// <summary>Rewrites formulas in the state and the fields to make use of the unknowns, which are at hand.</summary>
    public virtual Expr[] Using(IReadOnlyList<Expr> formulas, Point point, Expr[] unknowns) => physics.At(formulas, point);

    protected abstract Expr[] Guarded(Routine routine, Target target, Point start);

    /// <summary>A state followed by its <see cref="RootStatus"/>, which is a failure outside the given lanes.</summary>
    protected Expr[] Result(Point point, Expr ended, Expr status) =>
        [.. point.State.Labelled("found", physics.Symbols.State), If(ended, status, RootStatus.Failed).Labelled("status")];

    protected Expr[] For(IReadOnlyList<Expr> formulas, Target target) =>
        formulas.With([.. chart.Symbols, .. physics.Symbols.Fields], [.. target.Values, .. target.Fields]);
}
