using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Inversions;

/// <summary>
/// One equation f = 0 for one positive component ρ. The unknown is z = ρ^(1/q), with q chosen to make every power of ρ a
/// whole power of z: for γ = 7/5 the equation becomes a polynomial in ρ^(1/5).
/// </summary>
internal sealed class RootInversion : Inversion
{
    private const int QuickSteps = 3; // Enough to reach round-off from the longest step.
    private const double LastStep = 2e-6; // Halley's method cubes the error, so after a relative step this small it is round-off.
    private const double MostBend = 10; // A bound on ρ f'' / 2f' bounds the error after a short step, about 6% from the sonic point.
    private const double NearSonic = 0.1; // Within this share of the critical ρ, a parabola is a far better start than the stored state.
    private const double MostShrink = 0.5, MostGrowth = 1; // A guarded step at most halves or doubles the unknown, which stays positive.
    private const double Settled = 1e-14; // A guarded step this small changes the last digits alone.
    private const double Rounding = 2e-16; // A residual below this share of its terms is their rounding.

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
        var exponents = Traversal.PostOrder([problem.Residual, .. formulas]).Select(Exponent).Where(p => p != 0).ToList();
        root = Enumerable.Range(1, Fraction.LargestDenominator).Where(q => exponents.All(p => Fraction.Near(p * q)?.Denominator == 1))
            .DefaultIfEmpty(1).First();
        state = InZ(formulas);

        var f = InZ([problem.Residual])[0];
        if (PowerSum.Of(f, z) is { } terms)
        {
            // Dividing by the lowest power leaves no division, and changes no step of Newton's or Halley's method.
            var lowest = terms[0].Exponent;
            Expr Weighted(Func<double, double> weight) => Graph.Sum(terms.Select(term =>
                weight(term.Exponent) * (term.Coefficient.Labelled("coefficient") * Pow(z, term.Exponent - lowest)).Labelled("term")));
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
        var isPositive = root % 2 == 1 && IsListedPositive ? Graph.Truth(true) : Min(targets.Select(target => target.Start[0])) > 0;
        return Finish(routine, targets, first, safe & isPositive);
    }

    // The first steps share all their powers, and leave so small an error that the second usually completes them.
    public override Found Continue(Routine routine, IReadOnlyList<Target> targets)
    {
        var first = targets.Select(target => Halley(target, target.Start[0])).ToArray();
        routine.Interleave([.. first.Select(step => new[] { step.Next })]);
        var second = targets.Zip(first, (target, step) => Halley(target, step.Next)).ToArray();
        var sameBranch = (Min(second.Select(step => step.Slope * first[0].Slope)) > 0).Labelled("sameBranch");
        var safe = Graph.All(first.Select(step => step.Regular).Distinct()) & sameBranch & (Length(first) < 1.0 / root);
        return Finish(routine, targets, second, safe);
    }

    private Step Halley(Target target, Expr now)
    {
        var (f, slope, bend, _) = Equation(target, now);
        var share = (f * slope / ((slope * slope) - (f * bend))).Labelled("share");
        return new Step(now, share, slope, (Abs(bend) < MostBend * root * Abs(slope)).Labelled("regular"));
    }

    // A sum, unlike a maximum, never loses a NaN.
    private Expr Length(IEnumerable<Step> steps) => Graph.Sum(steps.Select(step => Abs(step.Share))).Labelled("length");

    private Found Finish(Routine routine, IReadOnlyList<Target> targets, Step[] taken, Expr safe)
    {
        var (count, longest) = (targets.Count, LongestStep * targets.Count / root);
        Expr[] next = [.. taken.Select(step => step.Next)];
        routine.Interleave([.. next.Select(value => new[] { value })]);
        var converged = (Length(taken) <= LastStep).Labelled("converged");
        var results = routine.When(safe.Labelled("safe") & !converged, [.. next, safe & converged], () =>
        {
            // A lane that is done stands still, so that its bits do not depend on the other lanes.
            var going = safe & !converged & (Length(taken) < longest);
            var end = routine.Iterate([.. next, going, Graph.Truth(false)], count, QuickSteps, now =>
            {
                var steps = targets.Select((target, i) => Halley(target, now[i])).ToArray();
                var regular = now[count] & Graph.All(steps.Select(step => step.Regular)) & (Length(steps) < longest);
                var unfinished = regular & (Length(steps) > LastStep);
                var moved = steps.Select((step, i) => If(now[count], step.Next, now[i])).Labelled("z");
                return ([.. moved, unfinished, (now[count + 1] | (regular & !unfinished)).Labelled("trusted")], unfinished);
            });
            return [.. end.Take(count), end[count + 1]];
        });
        Point[] points = [.. targets.Select((target, i) => State(target, results[i]))];
        return new(points, [.. results.Take(count).Select(z => new[] { z })], results[count]);
    }

    protected override Expr[] Guarded(Routine routine, Target target, Point start)
    {
        var (guess, lower, upper) = (target.Start[0], Graph.Zero, Graph.Constant(double.PositiveInfinity));
        var (sonic, rootless, critical) = (Graph.Truth(false), Graph.Truth(false), Graph.Zero);
        if (problem.Critical is { } formula)
        {
            // At rest this is a root of 0, which the quick powers do not give.
            critical = Pow(For([formula], target)[0], 1.0 / root).Labelled("critical");
            critical = If(critical > 0, critical, 0);
            var (f, _, bend, size) = Equation(target, critical);
            sonic = ((critical > 0).Labelled("flows") & (Abs(f) <= SonicSnap * size)).Labelled("sonic");
            rootless = ((critical > 0) & !sonic & Equal(If(f > 0, 1, 0), If(bend > 0, 1, 0))).Labelled("rootless");
            var supersonic = start.State[problem.Component] < Physics.At(formula.Substitute(Chart.Symbols, Chart.Values), start);
            supersonic = (supersonic & (critical > 0)).Labelled("supersonic");
            (lower, upper) = (If(supersonic, lower, critical), If(supersonic, critical, upper));

            // Near the sonic point f is a parabola.
            var reach = Sqrt(Abs(f / bend)).Labelled("reach");
            var parabola = (critical * If(supersonic, 1 / (1 + reach), 1 + reach)).Labelled("guess");
            guess = If((critical > 0) & ((reach < NearSonic / root) | (guess <= lower) | (guess >= upper)), parabola, guess);
        }

        var rising = (Equation(target, guess).Slope > 0).Labelled("rising");
        var end = routine.Iterate([guess, lower, upper, sonic | rootless], 0, MostSteps, now =>
        {
            // Newton's method, kept inside a shrinking bracket.
            var (x, done, (f, slope, _, size)) = (now[0], now[3], Equation(target, now[0]));
            var above = ((rising & (f > 0)) | (!rising & (f < 0))).Labelled("above");
            var (low, high) = (If(above, now[1], x).Labelled("low"), If(above, x, now[2]).Labelled("high"));
            var step = Max(Min(f / slope, MostShrink), -MostGrowth).Labelled("step");
            var next = (x - (x * step)).Labelled("z");
            var settled = ((Abs(step) < Settled) | (Abs(f) <= Rounding * size)).Labelled("settled");
            next = If(settled | ((next > low) & (next < high)), next, Min(0.5 * (low + high), (1 + MostGrowth) * x));
            (next, done) = (If(done, x, next).Labelled("z"), (done | settled).Labelled("done"));
            return ([next, low, high, done], !done & Physics.Finite([f]));
        });
        var point = State(target, If(sonic | rootless, critical, end[0]));
        return Result(point, end[3] & Physics.Admissible(point), If(rootless, RootStatus.Clamped, RootStatus.Exact));
    }

    private static Expr Size(Expr sum) =>
        sum.Op is Op.Add or Op.Subtract or Op.Negate ? sum.Graph.Sum(sum.Operands.Select(Size)) : Abs(sum);

    private double Exponent(Expr node) =>
        node.Op == Op.Sqrt && node.Operands[0] == component ? 0.5
        : node.Op == Op.Power && node.Operands[0] == component && node.Operands[1].IsConstant ? node.Operands[1].Value
        : 0;

    private Expr[] InZ(IReadOnlyList<Expr> formulas) => formulas.Rewrite((node, _) =>
        node == component ? Pow(z, root) : Exponent(node) != 0 ? Pow(z, Whole(Exponent(node) * root)) : null);

    private static double Whole(double exponent) => Fraction.Near(exponent) is (var whole, 1) ? whole : exponent;

    private (Expr F, Expr Slope, Expr Bend, Expr Size) Equation(Target target, Expr unknown)
    {
        var values = For(equation, target).With([z], [unknown]);
        return (values[0].Labelled("residual"), values[1].Labelled("slope"), values[2].Labelled("bend"), values[3].Labelled("size"));
    }

    private Point State(Target target, Expr unknown) => new(For(state, target).With([z], [unknown]), target.Fields);

    /// <summary>A step that takes a share off the unknown, and whether the equation is far enough from its sonic point there.</summary>
    private sealed record Step(Expr From, Expr Share, Expr Slope, Expr Regular)
    {
        public Expr Next => (From - (From * Share)).Labelled("z");
    }
}
