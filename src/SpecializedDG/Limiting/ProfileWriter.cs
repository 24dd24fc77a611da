using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG.Limiting;

/// <summary>Fills the <see cref="Profiles"/> of packs. Each thread has its own.</summary>
internal sealed unsafe class ProfileWriter
{
    private readonly Discretisation d;
    private readonly Profiles profiles;
    private readonly CellOperator cells;
    private readonly Arena arena;
    private readonly Kernel forward, subtract;
    private readonly ModeFinder modes;
    private readonly CellInversion? inversion;
    private readonly double* variables;

    public ProfileWriter(Discretisation d, Profiles profiles, CellOperator cells)
    {
        (this.d, this.profiles, this.cells, arena, forward) = (d, profiles, cells, new Arena(d.Lanes), d.Kernels["Forward"]);
        inversion = d.InvertsCells ? new CellInversion(d) : null;
        (modes, subtract) = (new ModeFinder(d), d.Kernels["Subtract"]);
        variables = arena.Vectors(d.Evolving);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(double* state, int pack, int lanes, int suspects)
    {
        var fields = d.Fields.Pack(pack);
        var weights = profiles.FromCoefficients;
        weights.Apply(state, profiles.Of(pack, variables: false), d.StateRun);
        weights.Apply(fields, profiles.Fields(pack), d.FieldRun);
        var shore = modes.Find(state, fields, lanes).Subcells;
        var unknown = d.Steady is { } steady ? WriteDeviation(state, steady.State.Pack(pack), pack, lanes)
            : d.Block is null ? 0
            : WriteVariables(state, fields, pack, lanes, suspects);
        for (var lane = 0; lane < d.Lanes; lane++)
        {
            profiles.Kinds(pack)[lane] = (shore >> lane & 1) != 0 ? Profiles.Shore : (unknown >> lane & 1) != 0 ? Profiles.StateOnly : 0;
        }
    }

    private int WriteDeviation(double* state, double* steady, int pack, int lanes)
    {
        subtract.Run(d.Evolving, state, steady, variables);
        profiles.FromCoefficients.Apply(variables, profiles.Of(pack, variables: true), d.StateRun);
        return cells.Examine(state, pack).Hard & lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WriteVariables(double* state, double* fields, int pack, int lanes, int suspects)
    {
        var target = profiles.Of(pack, variables: true);
        var unknown = cells.Examine(state, pack).Hard & lanes;
        if (inversion is null)
        {
            forward.Run(d.Basis.HeldPoints, state, fields, variables);
        }
        else
        {
            // Keeping the result spares the next stage its own search. Only suspects do, or a cell's start would depend on its pack.
            unknown |= inversion.Run(state, fields, lanes);
            inversion.WriteDefect(variables, lanes & ~unknown);
            d.CopyLanes(variables, state + (d.Evolving * d.Lanes), d.Evolving, suspects);
        }

        profiles.FromCoefficients.Apply(inversion is null ? variables : inversion.Variables, target, d.StateRun);
        if (unknown != 0)
        {
            forward.Run(1, profiles.Of(pack, variables: false), profiles.Fields(pack), variables);
            for (var row = 0; row < profiles.Rows; row++)
            {
                d.CopyLanes(variables, target + (row * d.StateRun), d.Components, unknown);
            }

            new Span<double>(variables, d.StateRun).Clear();
            for (var axis = 0; axis < d.Dimension; axis++)
            {
                d.CopyLanes(variables, target + (Profiles.SlopeRow(axis) * d.StateRun), d.Components, unknown);
            }
        }

        return unknown;
    }
}
