using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Inversions;

/// <summary>The state is a formula in the equilibrium variables.</summary>
internal sealed class ClosedInversion(Physics physics, Chart chart, IReadOnlyList<Expr> state) : Inversion(physics, chart)
{
    public override Expr[] Unknowns(Expr[] state) => [];

    public override Found Quick(Routine routine, IReadOnlyList<Target> targets) =>
        new([.. targets.Select(AtStart)], [.. targets.Select(target => target.Start)], Graph.Truth(true));

    public override Point AtStart(Target target) => new(For(state, target), target.Fields);

    protected override Expr[] Guarded(Routine routine, Target target, Point start) =>
        throw new InvalidOperationException("A formula needs no iteration.");
}
