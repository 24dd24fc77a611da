using System.Runtime.InteropServices;
using SpecializedDG.Spaces;

namespace SpecializedDG;

/// <summary>
/// Evaluates a solution at fixed points of any cell: the polynomial when collocated, U(V) when modal, and the subcell's value
/// in a cell that has them. A solid cell gives NaN. One thread at a time may use it.
/// </summary>
public sealed class Sampler
{
    private readonly Plan plan;
    private readonly MeshData data;
    private readonly Func<PackArray> solution;
    private readonly Arena arena;
    private readonly Weights evaluation;
    private readonly Weights? subcells;
    private readonly ModeFinder modes;
    private readonly CellInversion? inversion;
    private readonly Vectors stored, states, fields, variables, found;
    private int pack = -1;

    internal Sampler(Plan plan, MeshData data, ModeFinder modes, Func<PackArray> solution, IReadOnlyList<double>[] references)
    {
        (this.plan, this.data, this.modes, this.solution) = (plan, data, modes, solution);
        (arena, evaluation) = (new Arena(plan.Lanes), plan.Basis.Evaluation(references));
        inversion = plan.InvertsCells ? new CellInversion(plan, arena) : null;
        var nodes = references.Select(axis => axis.Select(plan.Basis.NodeOfSubcell).ToArray());
        subcells = plan.Dries || plan.Adapts ? plan.Basis.Evaluation([.. nodes]) : null;
        stored = arena.Vectors(plan.ValuesPerCell);
        states = arena.Vectors(Count * plan.Components);
        fields = arena.Vectors(Count * plan.FieldCount);
        variables = arena.Vectors(Count * plan.Record);
        found = arena.Vectors(plan.Components + 1);
    }

    /// <summary>The number of points in a cell, numbered with x fastest.</summary>
    public int Count => evaluation.Rows;

    /// <summary>Writes column c at point i to <c>values[c * Count + i]</c>. It is fastest on cells in their order.</summary>
    [MethodImpl(Hot)]
    public void Sample(int cell, Span<double> values)
    {
        var (wanted, lane) = Math.DivRem(data.Grid.CellOf(cell), plan.Lanes);
        var (state, count, length) = (solution(), Count, plan.ValuesPerCell);
        if (data.Grid.IsSolid((wanted * plan.Lanes) + lane))
        {
            values[..(plan.Record * count)].Fill(double.NaN);
            return;
        }

        if (wanted != pack
            || !MemoryMarshal.AsBytes(state.Pack(pack).Span(length)).SequenceEqual(MemoryMarshal.AsBytes(stored.Span(length))))
        {
            state.Pack(pack = wanted).CopyTo(stored, plan.ValuesPerCell);
            EvaluatePack();
        }

        for (var c = 0; c < plan.Record; c++)
        {
            var (column, width) = c < plan.Components
                ? (states.Lane(lane).From(c), plan.Components)
                : (fields.Lane(lane).From(c - plan.Components), plan.FieldCount);
            for (var point = 0; point < count; point++)
            {
                values[(c * count) + point] = column[point * width];
            }
        }

        GC.KeepAlive(arena);
    }

    private void EvaluatePack()
    {
        var fieldValues = data.Fields.Pack(pack);
        evaluation.Apply(stored, states, plan.Components);
        evaluation.Apply(fieldValues, fields, plan.FieldCount);
        if (subcells is not null && modes.Find(stored, fieldValues, data.Grid.Owned(pack)).Subcells is > 0 and var divided)
        {
            subcells.Apply(stored, variables, plan.Components);
            variables.CopyLanesTo(states, Count * plan.Components, divided);
            subcells.Apply(fieldValues, variables, plan.FieldCount);
            variables.CopyLanesTo(fields, Count * plan.FieldCount, divided);
        }

        if (inversion is not null)
        {
            var (lanes, width) = (data.Grid.Owned(pack), plan.Components);
            lanes &= ~inversion.Run(stored, fieldValues, lanes);
            evaluation.Apply(inversion.Variables, variables, plan.Components);
            for (var point = 0; point < Count; point++)
            {
                var (state, at, wanted) = (states + (point * width), fields + (point * plan.FieldCount), variables + (point * width));
                plan.Kernels.Invert.Run(new(state.As<State>(), at.As<Fields>(), wanted.As<Variables>(), found.As<Results>()));
                found.CopyLanesTo(state, width, lanes & (found + width).LanesFrom(RootStatus.Clamped));
            }
        }
    }
}
