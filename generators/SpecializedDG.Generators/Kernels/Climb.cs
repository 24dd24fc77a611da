using SpecializedDG.Generators.Inversions;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Kernels;

/// <summary>A trace on top of an obstacle, what its cell adds to the flux there, and the <see cref="RootStatus"/> of the search.</summary>
internal sealed record Star(Point Point, Expr[] Extra, Expr Status);

/// <summary>Carries a trace along its own steady state to the fields on top of an obstacle.</summary>
internal sealed class Climb(LawRoutine routine, Balance balance, Kernel<InvertCall> invert, Expr[] top)
{
    private const double Remnant = 1e-12; // The share of a trace that is left on top of a wall: admissible, and near round-off.
    private const double Vacuum = 1e-6; // That is a vacuum if something positive shrinks below this share with it.
    private const double MostSpeedUp = 2; // Its waves may be this much faster than the trace's; more would cut the time step.

    private readonly Physics physics = balance.Physics;
    private readonly IReadOnlyList<Expr> variables = balance.Inversion.Chart.Values;
    private readonly int axis = balance.Axis;

    // Newton's method gives the choked state where a flow has no root.
    private bool Chokes => balance is { Inversion: NewtonInversion, Steadiness: > Steadiness.AtRest };

    /// <summary>The star of one side, whose outward normal is ±1, in the lanes where the fields jump.</summary>
    public Star From(Point side, Point other, int outward, Expr jumps)
    {
        var (graph, width, rise) = (physics.Graph, physics.Components, Minus(top, side.Fields).Labelled("rise"));
        var moved = (jumps & graph.Any(rise.Select(step => Abs(step) > 0))).Labelled("moved");
        var results = routine.When(moved, [.. side.State, .. side.State.Select(_ => graph.Zero), graph.Constant(RootStatus.Exact)], () =>
        {
            var star = Search(side, other, outward, rise);
            return [.. star.Point.State, .. star.Extra.Labelled("extra", physics.Symbols.State), star.Status.Labelled("status")];
        });
        return new(new([.. results.Take(width)], top), [.. results.Skip(width).Take(width)], results[^1]);
    }

    /// <summary>
    /// Where a part of the state grows toward the obstacle, a star magnifies its trace's changes, and so the dissipation that the cell
    /// feels. The Jacobians give that gain; the ratio of the fields bounds it where they are singular.
    /// </summary>
    public Expr FeltSpeed(Point side, Star star)
    {
        var jacobian = variables.Jacobian(physics.Symbols.State);
        Expr Gain(Expr[] column, int c) => Abs(LinearSystem.Solve(physics.At(jacobian, star.Point), column).Solution[c]);
        var gain = Max(physics.At(jacobian, side).Transpose().Select(Gain)).Labelled("gain");
        var bound = top.Zip(side.Fields, (to, from) => If(to * from > 0, Max(to / from, from / to), 1)).Aggregate((a, b) => a * b);
        return physics.Speed(axis, star.Point) * If(gain < bound.Labelled("bound"), gain, bound);
    }

    // The extra is F(side) − F(star), with the exceptions below.
    private Star Search(Point side, Point other, int outward, Expr[] rise)
    {
        var (zero, atRest) = (physics.Graph.Zero, balance.Steadiness == Steadiness.AtRest);
        var (star, status) = routine.Invert(invert, side with { Fields = top }, physics.At(variables, side));
        if (Chokes && physics.Law.Drying is null && physics.VectorAxes.Contains(axis))
        {
            (star, status) = OrWall(side, star, status);
        }

        var (from, to) = (side, star);
        if (atRest)
        {
            // Only the pressure at rest follows the steady state; the force that motion adds acts over the rise.
            var (still, reference) = (balance.Allowed(side), physics.At(balance.Reference, side));
            var (below, above) = (routine.Invert(invert, still, reference), routine.Invert(invert, still with { Fields = top }, reference));
            (from, to, status) = (balance.Allowed(below.Point), balance.Allowed(above.Point), Min([status, below.Status, above.Status]));
        }

        Expr[] Force(Point at) => Minus(physics.Force(axis, at, rise), physics.Products.Times(axis, at, Minus(to.State, from.State)));
        var (moving, resting) = (Force(side), Force(balance.Allowed(side)));

        // What a choked star holds back of the flow meets a wall: it is damped as by one, and carries no energy across.
        Expr[] passing = [.. physics.Symbols.State.Select((symbol, i) => (Chokes && variables.Contains(symbol) ? star : side).State[i])];

        // A flow that the other side carries too, as below a weir, is not held back.
        Expr Held(Expr own, Expr passed, Expr beyond) => own - Max(Min(own, passed), Min(beyond, Max(own, passed)));
        Expr Damping(int i) =>
            passing[i] == side.State[i] ? zero : outward * physics.Speed(axis, side) * Held(side.State[i], passing[i], other.State[i]);
        Expr Own(int i) => Chokes && !physics.Products.Drive(axis, i) && physics.Flux(axis, physics.Stopped(side))[i].IsZero
            ? physics.Flux(axis, side with { State = passing })[i]
            : physics.Flux(axis, from)[i] + Damping(i);

        // A component that no field drives keeps one flux for both sides, and so stays conserved.
        Expr Extra(int i) => Own(i) - physics.Flux(axis, to)[i] - (atRest ? moving[i] - resting[i] : zero);
        return new(star, [.. side.State.Select((_, i) => physics.IsForced(axis, i) ? Extra(i) : zero)], status);
    }

    // An obstacle that even the linearised state at rest cannot climb is a wall, with next to nothing on top of it.
    private (Point Point, Expr Status) OrWall(Point side, Point star, Expr status)
    {
        var (rest, nothing) = (physics.Stopped(side), star with { State = [.. side.State.Select(value => Remnant * value)] });
        var lift = physics.At(variables.Derivative(physics.Symbols.Fields, Minus(top, side.Fields)), rest);
        var loss = LinearSystem.Solve(physics.At(variables.Jacobian(physics.Symbols.State), rest), lift).Solution.Labelled("loss");
        Expr Vanishes(Expr amount) => physics.At(amount, nothing) < Vacuum * physics.At(amount, side);
        var isVacuum = (physics.Speed(axis, nothing) <= MostSpeedUp * physics.Speed(axis, side))
            & physics.Graph.Any(physics.Law.Positive.Select(amount => Vanishes(amount.Components[0])));
        var isWall = (status <= RootStatus.Failed) & physics.Finite(loss)
            & !physics.Admissible(star with { State = Minus(rest.State, loss) })
            & physics.Admissible(nothing) & isVacuum;
        return (star with { State = If(isWall.Labelled("isWall"), nothing.State, star.State) }, If(!isWall, status, RootStatus.Clamped));
    }
}
