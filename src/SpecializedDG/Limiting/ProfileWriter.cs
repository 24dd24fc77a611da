using SpecializedDG.Spaces;

namespace SpecializedDG.Limiting;

/// <summary>Fills the <see cref="Profiles"/> of packs. Each thread has its own.</summary>
internal sealed class ProfileWriter(Plan plan, MeshData data, Profiles profiles, CellOperator cells, UniformBlock uniforms, Arena arena)
{
    private readonly ModeFinder modes = new(plan, uniforms);
    private readonly CellInversion? inversion = plan.InvertsCells ? new(plan, arena) : null;
    private readonly Vectors variables = arena.Vectors(plan.Evolving);

    [MethodImpl(Hot)]
    public void Write(Vectors state, int pack, int lanes, int suspects)
    {
        var fields = data.Fields.Pack(pack);
        var weights = profiles.FromCoefficients;
        weights.Apply(state, profiles.Of(pack, variables: false), plan.Components);
        weights.Apply(fields, profiles.Fields(pack), plan.FieldCount);
        var shore = modes.Find(state, fields, lanes).Subcells;
        var unknown = data.Steady is { } steady ? WriteDeviation(state, steady.State.Pack(pack), pack, lanes)
            : plan.Block is null ? 0
            : WriteVariables(state, fields, pack, lanes, suspects);
        for (var lane = 0; lane < plan.Lanes; lane++)
        {
            profiles.Kinds(pack)[lane] = (shore >> lane & 1) != 0 ? Profiles.Shore : (unknown >> lane & 1) != 0 ? Profiles.StateOnly : 0;
        }
    }

    private int WriteDeviation(Vectors state, Vectors steady, int pack, int lanes)
    {
        plan.Kernels.Subtract.Run(plan.Evolving, new(state.As<Values>(), steady.As<Terms>(), variables.As<Results>()));
        profiles.FromCoefficients.Apply(variables, profiles.Of(pack, variables: true), plan.Components);
        return cells.Examine(state, pack).Hard & lanes;
    }

    [MethodImpl(Hot)]
    private int WriteVariables(Vectors state, Vectors fields, int pack, int lanes, int suspects)
    {
        var target = profiles.Of(pack, variables: true);
        var unknown = cells.Examine(state, pack).Hard & lanes;
        if (inversion is null)
        {
            plan.Kernels.Forward.Run(plan.Basis.HeldPoints, new(state.As<State>(), fields.As<Fields>(), variables.As<Results>()));
        }
        else
        {
            // Keeping the result spares the next stage its own search. Only suspects do, or a cell's start would depend on its pack.
            unknown |= inversion.Run(state, fields, lanes);
            inversion.WriteDefect(variables, lanes & ~unknown);
            variables.CopyLanesTo(state + plan.Evolving, plan.Evolving, suspects);
        }

        profiles.FromCoefficients.Apply(inversion is null ? variables : inversion.Variables, target, plan.Components);
        if (unknown != 0)
        {
            plan.Kernels.Forward.Run(profiles.AtMean(pack, variables));
            for (var row = 0; row < profiles.Rows; row++)
            {
                variables.CopyLanesTo(target + (row * plan.Components), plan.Components, unknown);
            }

            variables.Span(plan.Components).Clear();
            for (var axis = 0; axis < plan.Dimension; axis++)
            {
                variables.CopyLanesTo(target + (Profiles.SlopeRow(axis) * plan.Components), plan.Components, unknown);
            }
        }

        return unknown;
    }
}
