using SpecializedDG.Language.Expansion;

namespace SpecializedDG.Language.Physics;

/// <summary>Checks a model's own fluxes, Roe average and Jacobian against its physical flux.</summary>
internal static class FaceCheck
{
    public static void Run(Sampler sampler, ModelSyntax syntax, DeclaredJacobian? jacobian, DiagnosticBag diagnostics)
    {
        var (law, state, faces) = (sampler.Law, sampler.State, sampler.Law.Faces);
        Expr[] AtEqualSides(IReadOnlyList<Expr> values, int axis) =>
            values.Substitute([.. faces.Left, .. faces.Right, faces.Fastest],
                [.. state, .. state, Functions.Max(law.Waves[axis].Select(Functions.Abs))]);

        if (faces.RoeAverage is { } average && Mismatch.Find(sampler, AtEqualSides(average, 0), state) is { } moved)
        {
            diagnostics.Add(Rule.WrongRoeAverage.At(
                moved.LineIn(syntax.BlocksOf(BlockKind.Roe).First(), law),
                "The roe average of two equal states must be that state, "
                + $"but it gives {state[moved.Index].Name} = {moved.Found} for {moved.State}."));
        }

        for (var axis = 0; axis < law.Dimension; axis++)
        {
            foreach (var (flux, block) in faces.Fluxes.Zip(syntax.BlocksOf(BlockKind.Flux), (flux, block) => (flux, block)))
            {
                if (Mismatch.Find(sampler, AtEqualSides(flux.Values[axis], axis), law.Flux[axis]) is { } wrong)
                {
                    diagnostics.Add(Rule.InconsistentFlux.At(
                        wrong.LineIn(block, law),
                        $"Between equal states the flux '{flux.Name}' must be the physical flux, but {sampler.Describe(axis)} it "
                        + $"gives {wrong.Found} for {state[wrong.Index].Name} in place of {wrong.Expected} at {wrong.State}."));
                }
            }

            if (jacobian is not null)
            {
                CheckJacobian(sampler, syntax.BlocksOf(BlockKind.Jacobian).First(), jacobian, axis, diagnostics);
            }
        }
    }

    private static void CheckJacobian(Sampler sampler, Block block, DeclaredJacobian jacobian, int axis, DiagnosticBag diagnostics)
    {
        var (law, state) = (sampler.Law, sampler.State);
        foreach (var varied in state)
        {
            // A variation of 2, not 1, also exposes a formula that is not linear in it.
            var declared = jacobian.Values[axis].Substitute(
                jacobian.Variation, state.Select(symbol => law.Graph.Constant(symbol == varied ? 2 : 0)));
            var derived = law.Flux[axis].Derivative([varied], [law.Graph.One]);
            if (Mismatch.Find(sampler, [.. declared.Select(entry => entry / 2)], derived) is { } wrong)
            {
                diagnostics.Add(Rule.WrongJacobian.At(
                    wrong.LineIn(block, law),
                    $"The jacobian is wrong {sampler.Describe(axis)}: the derivative of the flux of "
                    + $"{state[wrong.Index].Name} by {varied.Name} is {wrong.Expected}, not {wrong.Found}, at {wrong.State}."));
            }
        }
    }
}
