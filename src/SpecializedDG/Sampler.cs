using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;

namespace SpecializedDG;

/// <summary>
/// Evaluates a solution at fixed points of any cell: the polynomial when collocated, U(V) when modal, and the subcell's value
/// in a cell that has them. One thread at a time may use it.
/// </summary>
public sealed unsafe class Sampler
{
    private readonly Discretisation d;
    private readonly Func<PackArray> solution;
    private readonly Arena arena;
    private readonly Weights evaluation;
    private readonly Weights? subcells;
    private readonly ModeFinder modes;
    private readonly CellInversion? inversion;
    private readonly double* stored, states, fields, variables, found;
    private int pack = -1;

    internal Sampler(Discretisation d, Func<PackArray> solution, IReadOnlyList<double>[] references)
    {
        (this.d, this.solution, arena, evaluation) = (d, solution, new Arena(d.Lanes), d.Basis.Evaluation(references));
        inversion = d.InvertsCells ? new CellInversion(d) : null;
        modes = new ModeFinder(d);
        subcells = d.Dries || d.Adapts ? d.Basis.Evaluation([.. references.Select(axis => axis.Select(d.Basis.NodeOfSubcell).ToArray())]) : null;
        stored = arena.Vectors(d.ValuesPerCell);
        states = arena.Vectors(Count * d.Components);
        fields = arena.Vectors(Count * d.FieldCount);
        variables = arena.Vectors(Count * d.Record);
        found = arena.Vectors(d.Components + 1);
    }

    /// <summary>The number of points in a cell, numbered with x fastest.</summary>
    public int Count => evaluation.Rows;

    /// <summary>Writes column c at point i to <c>values[c * Count + i]</c>. It is fastest on cells in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(int cell, Span<double> values)
    {
        var (wanted, lane) = Math.DivRem(d.Grid.CellOf(cell), d.Lanes);
        var (state, count, length) = (solution(), Count, d.ValuesPerCell * d.Lanes);
        if (wanted != pack || !new ReadOnlySpan<long>(state.Pack(pack), length).SequenceEqual(new ReadOnlySpan<long>(stored, length)))
        {
            d.Copy(state.Pack(pack = wanted), stored, d.ValuesPerCell);
            EvaluatePack();
        }

        for (var c = 0; c < d.Record; c++)
        {
            var (column, width) = c < d.Components ? (d.Lane(states, lane).From(c), d.Components) : (d.Lane(fields, lane).From(c - d.Components), d.FieldCount);
            for (var point = 0; point < count; point++)
            {
                values[(c * count) + point] = column[point * width];
            }
        }

        GC.KeepAlive(arena);
    }

    private void EvaluatePack()
    {
        var fieldValues = d.Fields.Pack(pack);
        evaluation.Apply(stored, states, d.StateRun);
        evaluation.Apply(fieldValues, fields, d.FieldRun);
        if (subcells is not null && modes.Find(stored, fieldValues, d.Grid.Owned(pack)).Subcells is > 0 and var divided)
        {
            subcells.Apply(stored, variables, d.StateRun);
            d.CopyLanes(variables, states, Count * d.Components, divided);
            subcells.Apply(fieldValues, variables, d.FieldRun);
            d.CopyLanes(variables, fields, Count * d.FieldCount, divided);
        }

        if (inversion is not null)
        {
            var (lanes, invert) = (d.Grid.Owned(pack), d.Kernels["Invert"]);
            lanes &= ~inversion.Run(stored, fieldValues, lanes);
            evaluation.Apply(inversion.Variables, variables, d.StateRun);
            for (var point = 0; point < Count; point++)
            {
                invert.Run(1, states + (point * d.StateRun), fields + (point * d.FieldRun), variables + (point * d.StateRun), found);
                d.CopyLanes(found, states + (point * d.StateRun), d.Components, lanes & d.LanesFrom(found + d.StateRun, RootStatus.Clamped));
            }
        }
    }
}
