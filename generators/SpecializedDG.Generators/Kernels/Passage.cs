namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// Waves that cross a jump in a field of the flux, with no block to help. The state jumps there even in smooth flow, so what is
/// split into waves is the jump Δ of the flux (Bale, LeVeque, Mitran and Rossmanith, 2002), each side with its own matrix A.
/// </summary>
/// <param name="Lanes">Where that can be done.</param>
/// <param name="ForLeft">What the left side's flux gains over the physical flux of the left trace.</param>
/// <param name="ForRight">What the right side's gains over the same.</param>
internal sealed record Passage(Expr Lanes, Expr[] ForLeft, Expr[] ForRight)
{
    public static Passage Between(LawRoutine routine, Point left, Point right, Expr jumps)
    {
        var (physics, axis) = routine;
        var (graph, width, matrix) = (physics.Graph, physics.Components, physics.Law.Matrix(axis));
        var results = routine.When(jumps, [graph.Truth(false), .. Enumerable.Repeat(graph.Zero, 2 * width)], () =>
        {
            var rise = Minus(right.Fields, left.Fields);
            var force = Mean(physics.Force(axis, left, rise), physics.Force(axis, right, rise));
            var lost = Minus(physics.Products.Along(axis, left, right), force);
            var change = Plus(Minus(physics.Flux(axis, right), physics.Flux(axis, left)), lost).Labelled("fluxJump", physics.Symbols.State);
            Expr Speed(Point side) => Max(physics.Speed(axis, side), Tiny.Divisor);
            Expr[][] Half(Point side) =>
                [.. physics.At(matrix, side).Select(row => row.Select(entry => entry / (2 * Speed(side))).ToArray())];

            // ½ ± A / 2λ picks the waves to the right or the left. The left side's part holds none of its own to the right, and vice versa.
            var (lower, upper) = (Half(left), Half(right));
            Expr[][] system = [.. lower.Select((row, i) => row.Select((entry, j) => (i == j ? 1 : 0) + (entry - upper[i][j])).ToArray())];
            var part = LinearSystem.Solve(system, [.. upper.Select((row, i) => (0.5 * change[i]) - Dot(row, change))]).Solution;

            // The split is linear. A fan through a sonic point, or a strong wave, needs the dissipation of an ordinary flux.
            var isLinear = !matrix.Any(row => row.Any(entry => entry.DependsOn(physics.Symbols.State)));
            var sizes = physics.Scales(left).Zip(physics.Scales(right), Min).ToArray();
            Expr IsWeak(Expr step, int c) =>
                Abs(step) <= NumericalFlux.NearlyStanding * Min(Speed(left), Speed(right)) * Max(physics.Alike(c).Select(i => sizes[i]));
            var turns = physics.Waves(axis, left).Zip(physics.Waves(axis, right), (own, other) => own * other < 0);
            var passes = physics.Finite(part) & !graph.Any(turns) & (graph.Truth(isLinear) | graph.All(change.Select(IsWeak)));
            return [passes.Labelled("passes"), .. part.Labelled("forLeft"), .. Minus(part, lost).Labelled("forRight")];
        });
        return new(results[0], [.. results.Skip(1).Take(width)], [.. results.Skip(1 + width)]);
    }
}
