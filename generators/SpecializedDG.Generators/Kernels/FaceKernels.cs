using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Physics;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Kernels;

/// <summary>Kernels for the points of a face, each with a trace on either side.</summary>
internal static class FaceKernels
{
    /// <summary>Takes the next argument as a trace for each point.</summary>
    public static Point ReadTrace(this Routine routine, Physics physics, string name) => routine.ReadTrace(physics, routine.Argument(name, physics.Record));

    public static Point ReadTrace(this Routine routine, Physics physics, Pointer trace) =>
        new(routine.Load(trace, 0, physics.Symbols.State), routine.Load(trace, physics.Components, physics.Symbols.Fields));

    /// <summary>Arguments: left, right, flux, uniforms, active lanes, the greatest speed so far.</summary>
    public static Routine Flux(Physics physics, int axis, string name, bool damped = false)
    {
        var routine = new Routine(physics.Graph, "The numerical flux. Flags traces that are not sound, and jumps in the fields.");
        var (left, right) = (routine.ReadTrace(physics, "left"), routine.ReadTrace(physics, "right"));
        var (results, uniforms, active) = (routine.Argument("flux", physics.Components), routine.Argument("uniforms"), routine.ReadMask("active"));
        var speeds = routine.Argument("speed");
        var flux = new NumericalFlux(physics, axis, left, right);
        routine.Interleave([[physics.Speed(axis, left)], [physics.Speed(axis, right)]]);
        var fastest = Max(routine.Uniform(uniforms, Uniforms.Fastest + axis, "fastest"), flux.Speed);
        routine.Store(results, 0, damped ? flux.Damped(name, fastest) : flux.Named(name, fastest));
        var admissible = physics.Admissible(left) & physics.Admissible(right);
        routine.Store(speeds, 0, [Max(If(active & admissible, flux.Speed, 0), routine.Load(speeds, 0, "speed"))]);
        routine.Flag(Flags.FieldJump, FieldsJump(physics, left, right));
        var limit = routine.Uniform(uniforms, Uniforms.SpeedLimit + axis, "limit");
        routine.Flag(Flags.Unsound, !(physics.Admissible(left) & (physics.Speed(axis, left) <= limit)));
        routine.Flag(Flags.Unsound + 1, !(physics.Admissible(right) & (physics.Speed(axis, right) <= limit)));
        return routine;
    }

    /// <summary>Arguments: left, right, flux, the lanes in which a given steady state jumps. Flags the lanes that keep their flux.</summary>
    public static Routine Standing(Physics physics, int axis)
    {
        var routine = new Routine(physics.Graph, "Replaces the flux through a jump that nearly stands still by one that leaves it sharp.");
        var (left, right) = (routine.ReadTrace(physics, "left"), routine.ReadTrace(physics, "right"));
        var (results, lanes) = (routine.Argument("flux", physics.Components), routine.ReadMask("lanes"));
        var (flux, stands) = new NumericalFlux(physics, axis, left, right).Standing();
        routine.Store(results, 0, If(lanes & stands, flux, routine.Load(results, 0, left.State)));
        routine.Flag(Flags.Hard, !stands);
        return routine;
    }

    /// <summary>
    /// Arguments: left, right, starred left, starred right, what the left cell adds to the flux, what the right cell adds, active lanes,
    /// the greatest speed so far.
    /// Flags the lanes where a starred state is deeper than the water that is there, or missing.
    /// </summary>
    public static Routine Star(Physics physics, int axis, Balance? balance, string invert)
    {
        var graph = physics.Graph;
        var routine = new Routine(graph, "Carries both traces to the more obstructing value of each field, along their own steady states.");
        Point[] sides = [routine.ReadTrace(physics, "left"), routine.ReadTrace(physics, "right")];
        Pointer[] stars = [routine.Argument("leftStar", physics.Record), routine.Argument("rightStar", physics.Record)];
        Pointer[] extras = [routine.Argument("leftExtra", physics.Components), routine.Argument("rightExtra", physics.Components)];
        var jumps = routine.ReadMask("active") & FieldsJump(physics, sides[0], sides[1]);
        var obstruction = balance is { Steadiness: not Steadiness.None } ? Obstruction.Of(physics.Law, balance.Inversion.Chart, axis, balance.Steadiness) : null;
        Expr[] top = [.. sides[0].Fields.Select((own, f) => obstruction?.IsLower[f] == true ? Min(own, sides[1].Fields[f]) : Max(own, sides[1].Fields[f]))];
        var carried = balance is { Steadiness: not Steadiness.None } ? sides.Select((side, s) => Carry(routine, balance, invert, side, sides[1 - s], 1 - (2 * s), top, jumps)).ToArray() : null;
        var starred = carried is null ? graph.Truth(false) : jumps & (carried[0].Status > RootStatus.Failed) & (carried[1].Status > RootStatus.Failed);
        for (var s = 0; s < 2; s++)
        {
            // Without starred states each side takes half of the force that the jump exerts.
            var side = sides[s];
            var half = physics.Force(axis, side, [.. side.Fields.Select((own, f) => If(jumps, 0.5 * (own - sides[1 - s].Fields[f]), 0))]);
            routine.Store(stars[s], 0, [.. side.State.Select((own, i) => If(starred, carried?[s].State[i] ?? own, own)), .. side.Fields.Select((own, f) => If(starred, top[f], own))]);
            routine.Store(extras[s], 0, half.Select((own, i) => If(starred, carried?[s].Extra[i] ?? own, own)));
        }

        if (carried is not null && !obstruction!.Chokes && physics.Law.Flux[axis].Any(flux => flux.DependsOn(physics.Symbols.Fields)))
        {
            var speeds = routine.Argument("speed");
            var felt = sides.Select((side, s) => FeltSpeed(balance!, side, new Point(carried[s].State, top)));
            routine.Store(speeds, 0, [Max(If(starred, Max(felt), 0), routine.Load(speeds, 0, "speed"))]);
        }

        if (physics.Law.Drying is { } drying)
        {
            var unsupplied = graph.Any(sides.Select((side, s) =>
            {
                var depth = side.State[drying.Depth];
                var available = physics.At(drying.Level, side) - physics.At(drying.Level, side with { Fields = top }) + depth;
                return carried is null
                    ? available < 0.5 * depth
                    : (carried[s].Status < RootStatus.Exact) & (carried[s].State[drying.Depth] > available) & (available < 0.9 * depth);
            }));
            routine.Flag(Flags.Hard, jumps & (unsupplied | (carried is null ? unsupplied : !starred)));
        }

        return routine;
    }

    // Where a part of the state grows toward the obstacle, a starred state magnifies its trace's changes, and so the dissipation that the cell feels.
    // The Jacobians give that gain; the ratio of the fields bounds it where they are singular.
    private static Expr FeltSpeed(Balance balance, Point side, Point star)
    {
        var physics = balance.Physics;
        var jacobian = balance.Inversion.Chart.Values.Jacobian(physics.Symbols.State);
        Expr[][] At(Point point) => [.. jacobian.Select(row => physics.At(row, point))];
        var gain = Max(At(side).Transpose().Select((column, c) => Abs(LinearSystem.Solve(At(star), column).Solution[c])));
        var bound = star.Fields.Zip(side.Fields, (to, from) => If(to * from > 0, Max(to / from, from / to), 1)).Aggregate((a, b) => a * b);
        return physics.Speed(balance.Axis, star) * If(gain < bound, gain, bound);
    }

    private static Expr FieldsJump(Physics physics, Point left, Point right) => physics.Graph.Any(Enumerable.Range(0, physics.FieldCount).Where(physics.IsShaping)
        .Select(f => Abs(left.Fields[f] - right.Fields[f]) > 1e-15 * Abs(left.Fields[f])));

    // An obstacle that even the linearised state at rest cannot climb is a wall, with next to nothing on top of it.
    private static (Point Point, Expr Status) OrWall(Balance balance, Point side, Point star, Expr status)
    {
        var (physics, values) = (balance.Physics, balance.Inversion.Chart.Values);
        var (rest, nothing) = (physics.Stopped(side), star with { State = [.. side.State.Select(value => 1e-12 * value)] });
        var lift = physics.At(values.Derivative(physics.Symbols.Fields, [.. star.Fields.Zip(side.Fields, (to, from) => to - from)]), rest);
        var loss = LinearSystem.Solve([.. values.Jacobian(physics.Symbols.State).Select(row => physics.At(row, rest))], lift).Solution;
        var isVacuum = (physics.Speed(balance.Axis, nothing) <= 2 * physics.Speed(balance.Axis, side))
            & physics.Graph.Any(physics.Law.Positive.Select(amount => physics.At(amount.Components[0], nothing) < 1e-6 * physics.At(amount.Components[0], side)));
        var isWall = (status <= RootStatus.Failed) & physics.Finite(loss)
            & !physics.Admissible(star with { State = [.. rest.State.Zip(loss, (value, change) => value - change)] })
            & physics.Admissible(nothing) & isVacuum;
        return (star with { State = [.. star.State.Select((value, i) => If(isWall, nothing.State[i], value))] }, If(!isWall, status, RootStatus.Clamped));
    }

    private static (Expr[] State, Expr[] Extra, Expr Status) Carry(Routine routine, Balance balance, string invert, Point side, Point other, int outward, Expr[] top, Expr jumps)
    {
        var (physics, axis, width) = (balance.Physics, balance.Axis, side.State.Length);
        var graph = physics.Graph;
        Expr[] rise = [.. top.Zip(side.Fields, (to, from) => to - from)];
        var moved = jumps & graph.Any(rise.Select(step => Abs(step) > 0));
        var results = routine.When(moved, [.. side.State, .. side.State.Select(_ => graph.Zero), graph.Constant(RootStatus.Exact)], () =>
        {
            (Point Point, Expr Status) Solve(IReadOnlyList<Expr> values, Point start, Expr[] fields)
            {
                var found = routine.Call(invert, [start.State, fields, physics.At(values, side)], [.. side.State, graph.Symbol("status")]);
                return (new Point([.. found.Take(width)], fields), found[width]);
            }

            var star = Solve(balance.Inversion.Chart.Values, side, top);
            var chokes = balance is { Inversion: NewtonInversion, Steadiness: > Steadiness.AtRest };
            star = chokes && physics.Law.Drying is null && physics.VectorAxes.Contains(axis) ? OrWall(balance, side, star.Point, star.Status) : star;
            var (from, to, status) = (side, star.Point, star.Status);
            if (balance.Steadiness == Steadiness.AtRest)
            {
                // Only the pressure at rest follows the steady state; the force that motion adds acts over the rise.
                var (below, above) = (Solve(balance.Reference, balance.Allowed(side), side.Fields), Solve(balance.Reference, balance.Allowed(side), top));
                (from, to, status) = (balance.Allowed(below.Point), balance.Allowed(above.Point), Min([status, below.Status, above.Status]));
            }

            var (moving, resting) = (physics.Force(axis, side, rise), physics.Force(axis, balance.Allowed(side), rise));

            // What a choked star holds back of the flow meets a wall: it is damped as by one, and carries no energy across.
            var passing = side with { State = [.. physics.Symbols.State.Select((symbol, i) => chokes && balance.Inversion.Chart.Values.Contains(symbol) ? star.Point.State[i] : side.State[i])] };

            // A flow that the other side carries too, as below a weir, is not held back.
            Expr Held(int i) => side.State[i] - Max(Min(side.State[i], passing.State[i]), Min(other.State[i], Max(side.State[i], passing.State[i])));
            Expr Own(int i) => chokes && physics.Flux(axis, physics.Stopped(side))[i].IsZero
                ? physics.Flux(axis, passing)[i]
                : physics.Flux(axis, from)[i] + (passing.State[i] == side.State[i] ? graph.Zero : outward * physics.Speed(axis, side) * Held(i));

            // A component that no field drives keeps one flux for both sides, and so stays conserved.
            var extra = side.State.Select((_, i) => physics.IsForced(axis, i)
                ? Own(i) - physics.Flux(axis, to)[i] - (balance.Steadiness == Steadiness.AtRest ? moving[i] - resting[i] : graph.Zero)
                : graph.Zero);
            return [.. star.Point.State, .. extra, status];
        });
        return ([.. results.Take(width)], [.. results.Skip(width).Take(width)], results[2 * width]);
    }
}
