using System.Runtime.CompilerServices;

namespace SpecializedDG.Handwritten.Scalar;

/// <summary>The collocated space, one grid line at a time, for any degree and dimension. The field must be continuous.</summary>
internal sealed class CollocatedSolver<TPhysics> : ScalarSolver<TPhysics>
    where TPhysics : struct, IPhysics
{
    private readonly LineOperators line;
    private readonly bool balanced;
    private readonly int size;
    private readonly int nodesPerCell;
    private readonly int linesPerCell;

    // By axis: the first node of each of a cell's lines, and by cell and line the field's samples and slopes.
    private readonly int[][] lineStarts;
    private readonly double[][] fields;
    private readonly double[][] slopes;

    // For the axis in hand: by cell, line and side.
    private readonly double[] traces;

    // For the line in hand: by node.
    private readonly double[] fluxes;
    private readonly double[] variables;

    public CollocatedSolver(Grid grid, int degree, bool balanced, IFlow flow)
        : base(grid, Grid.Power(degree + 1, grid.Dimension))
    {
        (line, this.balanced, size) = (new(grid, degree), balanced, degree + 1);
        (nodesPerCell, linesPerCell) = (Grid.Power(size, grid.Dimension), Grid.Power(size, grid.Dimension - 1));
        (traces, fluxes, variables) = (new double[grid.CellCount * linesPerCell * 2 * Components], new double[size * Components], new double[size * Components]);
        (lineStarts, fields, slopes) = (new int[grid.Dimension][], new double[grid.Dimension][], new double[grid.Dimension][]);
        for (var axis = 0; axis < grid.Dimension; axis++)
        {
            lineStarts[axis] = [.. Enumerable.Range(0, nodesPerCell).Where(node => Grid.Digit(node, axis, size) == 0)];
            var samples = Enumerable.Range(0, grid.CellCount).SelectMany(cell => lineStarts[axis].Select(node => line.SampleField(flow, cell, node, axis))).ToList();
            fields[axis] = [.. samples.SelectMany(values => values)];
            slopes[axis] = [.. samples.SelectMany(values => Enumerable.Range(0, size).Select(node => line.FieldSlope(values, node)))];
        }

        for (var item = 0; item < grid.CellCount * nodesPerCell; item++)
        {
            flow.State(grid.Position(item / nodesPerCell, item % nodesPerCell, line.Rule), At(State, item));
        }
    }

    public override void Means(int cell, Span<double> state)
    {
        state.Clear();
        for (var node = 0; node < nodesPerCell; node++)
        {
            AddScaled(state, Grid.Weight(node, line.Rule), At(State, (cell * nodesPerCell) + node));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddRate()
    {
        for (var axis = 0; axis < Grid.Dimension; axis++)
        {
            var stride = Grid.Power(size, axis);
            for (var cell = 0; cell < Grid.CellCount; cell++)
            {
                for (var l = 0; l < linesPerCell; l++)
                {
                    AddInterior(axis, (cell * linesPerCell) + l, (cell * nodesPerCell) + lineStarts[axis][l], stride);
                }
            }

            AddFaces(axis, stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInterior(int axis, int lineIndex, int first, int stride)
    {
        for (var i = 0; i < size; i++)
        {
            var state = At(State, first + (i * stride));
            TPhysics.Flux(state, axis, At(fluxes, i));
            TPhysics.AddSource(state, axis, slopes[axis][(lineIndex * size) + i], At(Rate, first + (i * stride)));
        }

        if (balanced)
        {
            Balance(axis, lineIndex, first, stride);
        }
        else
        {
            Combine(line.ToFace.AsSpan(0, size), State, first, stride, At(traces, 2 * lineIndex));
            Combine(line.ToFace.AsSpan(size, size), State, first, stride, At(traces, (2 * lineIndex) + 1));
        }

        for (var i = 0; i < size; i++)
        {
            var rate = At(Rate, first + (i * stride));
            for (var j = 0; j < size; j++)
            {
                AddScaled(rate, line.Stiffness[(i * size) + j], At(fluxes, j));
            }
        }
    }

    /// <summary>Takes the traces from the equilibrium variables, and subtracts the steady state that they have in the middle of the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(int axis, int lineIndex, int first, int stride)
    {
        Span<double> scratch = stackalloc double[4 * MaxComponents];
        Span<double> middle = At(scratch, 0), steady = At(scratch, 1), flux = At(scratch, 2), onFace = At(scratch, 3);
        var field = fields[axis].AsSpan(lineIndex * (size + 2), size + 2);
        for (var i = 0; i < size; i++)
        {
            TPhysics.ToEquilibrium(At(State, first + (i * stride)), field[i], axis, At(variables, i));
        }

        Combine(size % 2 == 1 ? [1] : [0.5, 0.5], variables, (size - 1) / 2, 1, middle);
        for (var i = 0; i < size; i++)
        {
            At(State, first + (i * stride)).CopyTo(steady);
            if ((2 * i) + 1 != size)
            {
                TPhysics.ToState(middle, field[i], axis, steady[0], steady);
            }

            TPhysics.Flux(steady, axis, flux);
            AddScaled(At(fluxes, i), -1, flux);
            TPhysics.AddSource(steady, axis, -slopes[axis][(lineIndex * size) + i], At(Rate, first + (i * stride)));
        }

        for (var side = 0; side < 2; side++)
        {
            var toFace = line.ToFace.AsSpan(side * size, size);
            var trace = At(traces, (2 * lineIndex) + side);
            Combine(toFace, State, first, stride, trace);
            Combine(toFace, variables, 0, 1, onFace);
            TPhysics.ToState(onFace, field[size + side], axis, trace[0], trace);
            TPhysics.ToState(middle, field[size + side], axis, trace[0], steady);
            TPhysics.Flux(steady, axis, flux);
            Lift(side, -1, flux, first, stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFaces(int axis, int stride)
    {
        Span<double> scratch = stackalloc double[3 * MaxComponents];
        Span<double> leftFlux = At(scratch, 0), rightFlux = At(scratch, 1), flux = At(scratch, 2);
        for (var cell = 0; cell < Grid.CellCount; cell++)
        {
            var upper = UpperNeighbours[axis][cell];
            for (var l = 0; l < linesPerCell; l++)
            {
                Rusanov(At(traces, (2 * ((cell * linesPerCell) + l)) + 1), At(traces, 2 * ((upper * linesPerCell) + l)), axis, leftFlux, rightFlux, flux);
                Lift(1, 1, flux, (cell * nodesPerCell) + lineStarts[axis][l], stride);
                Lift(0, 1, flux, (upper * nodesPerCell) + lineStarts[axis][l], stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Lift(int side, double sign, ReadOnlySpan<double> flux, int first, int stride)
    {
        for (var i = 0; i < size; i++)
        {
            AddScaled(At(Rate, first + (i * stride)), sign * line.Lift[(side * size) + i], flux);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(ReadOnlySpan<double> shares, double[] values, int first, int stride, Span<double> sum)
    {
        for (var c = 0; c < sum.Length; c++)
        {
            var value = 0.0;
            for (var i = 0; i < shares.Length; i++)
            {
                value += shares[i] * values[((first + (i * stride)) * sum.Length) + c];
            }

            sum[c] = value;
        }
    }
}
