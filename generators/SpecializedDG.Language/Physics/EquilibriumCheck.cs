namespace SpecializedDG.Language.Physics;

/// <summary>Checks one equilibrium block in one dimension.</summary>
internal sealed class EquilibriumCheck(Sampler sampler, Equilibrium equilibrium, Block block, DiagnosticBag diagnostics)
{
    private readonly IReadOnlyList<Expr> state = sampler.State;

    /// <summary>The steadiness that holds along every axis.</summary>
    public Steadiness Run()
    {
        Chart[] charts = [.. equilibrium.Lines.Prepend(equilibrium.Cell).Distinct()];
        if (!charts.All(chart => diagnostics.Try(() => RequireInvertible(chart))))
        {
            return Steadiness.None;
        }

        foreach (var chart in charts.Where(chart => chart.Inverse is not null))
        {
            diagnostics.Try(() => CheckInverse(chart, chart.Inverse!));
        }

        return equilibrium.NeedsFlatFields ? Steadiness.None : equilibrium.Lines.Select(CheckSteady).Min();
    }

    private Steadiness CheckSteady(Chart line, int axis)
    {
        var test = new SteadinessTest(sampler, line, axis);
        var steadiness = test.Classify();
        if (steadiness == Steadiness.None)
        {
            var (evenAtRest, advice) = sampler.Law.StateVariables.Any(variable => variable.IsVector) ? (", not even at rest", "")
                : ("", state.Count > 1 ? " If it holds at rest only, declare the momentum as a vector." : "");
            diagnostics.Add(Rule.NotSteady.At(
                block.Name.Span,
                $"Constant values of the equilibrium '{equilibrium.Name}' are not steady{evenAtRest}: "
                + $"{test.Counterexample ?? "its grad terms are never finite"}. "
                + $"Compare its variables with the flux and the grad terms.{advice}"));
        }
        else if (steadiness == Steadiness.MovingWithoutCrossFlow && !ReferenceEquals(line, equilibrium.Cell))
        {
            diagnostics.Add(Rule.CrossFlowNotSteady.At(
                block.Name.Span,
                $"The equilibrium '{equilibrium.Name}' uses along or across, yet is not steady under cross flow: {test.Counterexample}. "
                + "Check what is constant across the line."));
        }

        return steadiness;
    }

    private void RequireInvertible(Chart chart)
    {
        var samples = sampler.Evaluate([.. chart.Values.Jacobian(state).SelectMany(row => row), .. chart.Values]);
        if (samples.All(sample => new Matrix(sample.Values, 0, state.Count).IsSingular(sample.Point)))
        {
            var reason = samples.Count == 0 ? "they are not finite"
                : "one of them follows from the others, or they miss a part of the state";
            var example = sampler.Describe(samples.FirstOrDefault() ?? sampler.Evaluate([])[0]);
            throw Rule.NotInvertible.Fault(
                block.Name.Span,
                $"The variables of the equilibrium '{equilibrium.Name}' do not fix the state in {sampler.Law.Dimension}D: "
                + $"{reason}, for example at {example}.");
        }
    }

    private void CheckInverse(Chart chart, Inverse inverse)
    {
        var subject = $"The inverse of '{equilibrium.Name}' is wrong in {sampler.Law.Dimension}D";
        if (inverse.Root is { } root
            && Mismatch.Find(sampler, [root.Residual.Substitute(chart.Symbols, chart.Values)], [sampler.Law.Graph.Zero]) is { } unsolved)
        {
            throw Rule.WrongInverse.Fault(
                SpanOf(LineKind.Solve), $"{subject}: the two sides of its equation differ by {unsolved.Found} at {unsolved.State}.");
        }

        if (Mismatch.Find(sampler, inverse.State.Substitute(chart.Symbols, chart.Values), state) is { } wrong)
        {
            throw Rule.WrongInverse.Fault(wrong.LineIn(block.Inverse!, sampler.Law),
                $"{subject}: it gives {state[wrong.Index].Name} = {wrong.Found} for the state {wrong.State}.");
        }

        if (inverse.Root is { Critical: { } critical } problem)
        {
            CheckCritical(chart, inverse, problem, critical);
        }
    }

    // The branches meet where the equation has an extremum, or, if it is written in another form, where ∂V/∂U is singular.
    private void CheckCritical(Chart chart, Inverse inverse, RootProblem root, Expr critical)
    {
        var unknown = state[root.Component];
        var sonicState = inverse.State.Substitute([unknown], [critical]);
        Expr[] terms =
        [
            .. chart.Values.Jacobian(state).SelectMany(row => row).ToArray().Substitute(state, sonicState),
            root.Residual.Derivative(unknown).Substitute([unknown], [critical]),
            critical,
        ];
        var samples = sampler.Evaluate(terms.Substitute(chart.Symbols, chart.Values));
        var wrong = samples.FirstOrDefault(
            sample => sample.Values[^2].IsSignificant && !new Matrix(sample.Values, 0, state.Count).IsSingular(sample.Point));
        if (wrong is not null || samples.Count == 0)
        {
            var outcome = wrong is null ? "no finite state"
                : $"{unknown.Name} = {Sampler.Format(wrong.Values[^1])}, where the branches do not meet,";
            throw Rule.WrongCritical.Fault(
                SpanOf(LineKind.Critical),
                $"The critical value of '{equilibrium.Name}' is not the sonic point in {sampler.Law.Dimension}D: "
                + $"it gives {outcome} for {sampler.Describe(wrong ?? sampler.Evaluate([])[0])}.");
        }
    }

    private SourceSpan SpanOf(LineKind kind) => block.Inverse!.Lines.First(line => line.Kind == kind).Formula.Span;
}
