using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Algebra;
using SpecializedDG.Language.Laws;
using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Generators.Inversions;

/// <summary>
/// One equation f = 0 for one positive component ρ. The unknown is z = ρ^(1/q), with q chosen to make every power of ρ a
/// whole power of z: for γ = 7/5 the equation becomes a polynomial in ρ^(1/5).
/// </summary>
internal sealed class RootInversion : Inversion
{
    /// <summary>Halley's method cubes the error, so after a relative step this small it is round-off.</summary>
    private const double LastStep = 2e-6;

    private readonly RootProblem problem;
    private readonly Expr component;
    private readonly Expr z;
    private readonly int root;
    private readonly Expr[] state;

    // f, z f' and z² f'' / 2, all times one positive factor, and the size of the terms of f times that factor.
    private readonly Expr[] equation;

    public RootInversion(Physics physics, Chart chart, IReadOnlyList<Expr> formulas, RootProblem problem)
        : base(physics, chart)
    {
        this.problem = problem;
        component = physics.Symbols.State[problem.Component];
        z = Graph.Symbol("z");
        var exponents = Traversal.PostOrder([problem.Residual, .. formulas]).Select(Exponent).Where(exponent => exponent != 0).ToList();
        root = Enumerable.Range(1, Fraction.LargestDenominator).Where(q => exponents.All(exponent => Fraction.Near(exponent * q)?.Denominator == 1)).DefaultIfEmpty(1).First();
        state = InZ(formulas);

        var f = InZ([problem.Residual])[0];
        if (PowerSum.Of(f, z) is { } terms)
        {
            // Dividing by the lowest power leaves no division, and changes no step of Newton's or Halley's method.
            var lowest = terms[0].Exponent;
            Expr Weighted(Func<double, double> weight) => Graph.Sum(terms.Select(term => weight(term.Exponent) * (term.Coefficient * Pow(z, term.Exponent - lowest))));
            equation = [Weighted(_ => 1), Weighted(e => e), Weighted(e => e * (e - 1) / 2), Size(f) * Pow(z, -lowest)];
        }
        else
        {
            equation = [f, z * f.Derivative(z), 0.5 * z * z * f.Derivative(z).Derivative(z), Size(f)];
        }
    }

    private bool IsListedPositive => Physics.Law.Positive.Any(quantity => quantity.Components[0] == component);

    public override Expr[] Unknowns(Expr[] state) => [Pow(state[problem.Component], 1.0 / root).Named("z")];

    public override Expr[] Using(IReadOnlyList<Expr> formulas, Point point, Expr[] unknowns) =>
        Physics.At(formulas.Rewrite((node, _) => Exponent(node) % 1 != 0 ? Pow(unknowns[0], Exponent(node) * root) : null), point);

    public override Point AtStart(Target target) => State(target, target.Start[0]);

    public override Found Quick(Routine routine, IReadOnlyList<Target> targets)
    {
        var first = targets.Select(target => Halley(target, target.Start[0])).ToArray();
        var safe = Graph.All(first.Select(step => step.Regular));
        return Finish(routine, targets, first, root % 2 == 1 && IsListedPositive ? safe : safe & (Min(targets.Select(target => target.Start[0])) > 0));
    }

    // The first steps share all their powers, and leave so small an error that the second usually completes them.
    public override Found Continue(Routine routine, IReadOnlyList<Target> targets)
    {
        var first = targets.Select(target => Halley(target, target.Start[0])).ToArray();
        routine.Interleave([.. first.Select(step => new[] { step.Next })]);
        var second = targets.Zip(first, (target, step) => Halley(target, step.Next)).ToArray();
        var sameBranch = Min(second.Select(step => step.Slope * first[0].Slope)) > 0;
        return Finish(routine, targets, second, Graph.All(first.Select(step => step.Regular).Distinct()) & sameBranch & (Length(first) < 1.0 / root));
    }

    // A bound on f'' / f' bounds the error after a short step. It also keeps the iteration about 6% from the sonic point.
    private Step Halley(Target target, Expr now)
    {
        var (f, slope, bend, _) = Equation(target, now);
        return new Step(now, f * slope / ((slope * slope) - (f * bend)), slope, Abs(bend) < 10 * root * Abs(slope));
    }

    // A sum, unlike a maximum, never loses a NaN.
    private Expr Length(IEnumerable<Step> steps) => Graph.Sum(steps.Select(step => Abs(step.Share)));

    private Found Finish(Routine routine, IReadOnlyList<Target> targets, Step[] taken, Expr safe)
    {
        var (count, longest) = (targets.Count, 0.25 * targets.Count / root);
        Expr[] next = [.. taken.Select(step => step.Next)];
        routine.Interleave([.. next.Select(value => new[] { value })]);
        var converged = Length(taken) <= LastStep;
        var results = routine.When(safe & !converged, [.. next, safe & converged], () =>
        {
            // A lane that is done stands still, so that its bits do not depend on the other lanes.
            var going = safe & !converged & (Length(taken) < longest);
            var end = routine.Iterate([.. next, going, Graph.Truth(false)], count, 3, now =>
            {
                var steps = targets.Select((target, i) => Halley(target, now[i])).ToArray();
                var regular = now[count] & Graph.All(steps.Select(step => step.Regular)) & (Length(steps) < longest);
                var unfinished = regular & (Length(steps) > LastStep);
                return ([.. steps.Select((step, i) => If(now[count], step.Next, now[i])), unfinished, now[count + 1] | (regular & !unfinished)], unfinished);
            });
            return [.. end.Take(count), end[count + 1]];
        });
        return new Found(
            [.. targets.Select((target, i) => State(target, results[i]))], [.. results.Take(count).Select(z => new[] { z })], [.. taken.Select(step => step.Slope)], results[count]);
    }

    protected override Expr[] Guarded(Routine routine, Target target, Point start)
    {
        var (guess, lower, upper) = (target.Start[0], Graph.Zero, Graph.Constant(double.PositiveInfinity));
        var (sonic, rootless, critical) = (Graph.Truth(false), Graph.Truth(false), Graph.Zero);
        if (problem.Critical is { } formula)
        {
            // At rest this is a root of 0, which the quick powers do not give.
            critical = Pow(For([formula], target)[0], 1.0 / root);
            critical = If(critical > 0, critical, 0);
            var (f, _, bend, size) = Equation(target, critical);
            sonic = (critical > 0) & (Abs(f) <= SonicSnap * size);
            rootless = (critical > 0) & !sonic & Equal(If(f > 0, 1, 0), If(bend > 0, 1, 0));
            var supersonic = start.State[problem.Component] < Physics.At(formula.Substitute(Chart.Symbols, Chart.Values), start);
            supersonic &= critical > 0;
            (lower, upper) = (If(supersonic, lower, critical), If(supersonic, critical, upper));

            // Near the sonic point f is a parabola, which gives a far better start than the stored state.
            var reach = Sqrt(Abs(f / bend));
            var parabola = critical * If(supersonic, 1 / (1 + reach), 1 + reach);
            guess = If((critical > 0) & ((reach < 0.1 / root) | (guess <= lower) | (guess >= upper)), parabola, guess);
        }

        var rising = Equation(target, guess).Slope > 0;
        var end = routine.Iterate([guess, lower, upper, sonic | rootless], 0, 60, now =>
        {
            // Newton's method, kept inside a shrinking bracket.
            var (f, slope, _, size) = Equation(target, now[0]);
            var above = (rising & (f > 0)) | (!rising & (f < 0));
            var (low, high) = (If(above, now[1], now[0]), If(above, now[0], now[2]));
            var step = Max(Min(f / slope, 0.5), -1);
            var next = now[0] - (now[0] * step);
            var settled = (Abs(step) < 1e-14) | (Abs(f) <= 2e-16 * size);
            next = If(settled | ((next > low) & (next < high)), next, Min(0.5 * (low + high), 2 * now[0]));
            return ([If(now[3], now[0], next), low, high, now[3] | settled], !(now[3] | settled) & Physics.Finite([f]));
        });
        var point = State(target, If(sonic | rootless, critical, end[0]));
        return [.. point.State, If(end[3] & Physics.Admissible(point), If(rootless, RootStatus.Clamped, RootStatus.Exact), RootStatus.Failed)];
    }

    private static Expr Size(Expr sum) => sum.Op is Op.Add or Op.Subtract or Op.Negate ? sum.Graph.Sum(sum.Operands.Select(Size)) : Abs(sum);

    private double Exponent(Expr node) =>
        node.Op == Op.Sqrt && node.Operands[0] == component ? 0.5
        : node.Op == Op.Power && node.Operands[0] == component && node.Operands[1].IsConstant ? node.Operands[1].Value
        : 0;

    private Expr[] InZ(IReadOnlyList<Expr> formulas) => formulas.Rewrite((node, _) =>
        node == component ? Pow(z, root) : Exponent(node) != 0 ? Pow(z, Whole(Exponent(node) * root)) : null);

    private static double Whole(double exponent) => Fraction.Near(exponent) is (var whole, 1) ? whole : exponent;

    private (Expr F, Expr Slope, Expr Bend, Expr Size) Equation(Target target, Expr unknown)
    {
        var values = For(equation, target).Substitute([z], [unknown]);
        return (values[0], values[1], values[2], values[3]);
    }

    private Point State(Target target, Expr unknown) => new(For(state, target).Substitute([z], [unknown]), target.Fields);

    /// <summary>A step that takes a share off the unknown, and whether the equation is far enough from its sonic point there.</summary>
    private sealed record Step(Expr From, Expr Share, Expr Slope, Expr Regular)
    {
        public Expr Next => From - (From * Share);
    }
}
