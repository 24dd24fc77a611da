namespace SpecializedDG.Handwritten.Scalar;

/// <summary>The collocated space, one grid line at a time, for any degree and dimension. The field must be continuous.</summary>
internal sealed class CollocatedSolver<TPhysics> : ScalarSolver<TPhysics>, IFollower
    where TPhysics : struct, IPhysics
{
    private readonly LineOperators line;
    private readonly int size;
    private readonly int nodesPerCell;
    private readonly int linesPerCell;

    // By axis: the first node of each of a cell's lines, and by cell and line the field's samples and slopes.
    private readonly int[][] lineStarts;
    private readonly double[][] fields;
    private readonly double[][] slopes;

    // By axis, cell and line: whether the scheme is balanced and the field slopes.
    private readonly bool[][] mayFollow;

    // For the axis in hand: by cell, line and side.
    private readonly double[] traces;

    // For the line in hand: by node, and for its steady state then by side.
    private readonly double[] fluxes;
    private readonly double[] steady;

    private long following;
    private long lines;

    public CollocatedSolver(Grid grid, int degree, bool balanced, IFlow flow)
        : base(grid, Grid.Power(degree + 1, grid.Dimension))
    {
        (line, size, mayFollow) = (new(grid, degree), degree + 1, new bool[grid.Dimension][]);
        (nodesPerCell, linesPerCell) = (Grid.Power(size, grid.Dimension), Grid.Power(size, grid.Dimension - 1));
        traces = new double[grid.CellCount * linesPerCell * 2 * Components];
        (fluxes, steady) = (new double[size * Components], new double[(size + 2) * Components]);
        (lineStarts, fields, slopes) = (new int[grid.Dimension][], new double[grid.Dimension][], new double[grid.Dimension][]);
        for (var axis = 0; axis < grid.Dimension; axis++)
        {
            lineStarts[axis] = [.. Enumerable.Range(0, nodesPerCell).Where(node => Grid.Digit(node, axis, size) == 0)];
            var samples = Enumerable.Range(0, grid.CellCount)
                .SelectMany(cell => lineStarts[axis].Select(node => line.SampleField(flow, cell, node, axis)))
                .ToList();
            fields[axis] = [.. samples.SelectMany(values => values)];
            mayFollow[axis] = [.. samples.Select(values => balanced && values.Min() < values.Max())];
            slopes[axis] = [.. samples.SelectMany(values => Enumerable.Range(0, size).Select(node => line.FieldSlope(values, node)))];
        }

        for (var item = 0; item < grid.CellCount * nodesPerCell; item++)
        {
            flow.State(grid.Position(item / nodesPerCell, item % nodesPerCell, line.Rule), At(State, item));
        }
    }

    public double Following => (double)following / lines;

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
            lines += Grid.CellCount * linesPerCell;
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

        Combine(line.ToFace.AsSpan(0, size), State, first, stride, At(traces, 2 * lineIndex));
        Combine(line.ToFace.AsSpan(size, size), State, first, stride, At(traces, (2 * lineIndex) + 1));

        if (mayFollow[axis][lineIndex])
        {
            // The density and the last component tell: the momentum along a steady line is constant.
            FindSteady(axis, lineIndex, first, stride);
            if (Follows(0, first, stride) || Follows(Components - 1, first, stride))
            {
                following++;
                SubtractSteady(axis, lineIndex, first, stride);
            }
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

    /// <summary>Finds the steady state with the equilibrium variables of the line's middle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSteady(int axis, int lineIndex, int first, int stride)
    {
        var field = fields[axis].AsSpan(lineIndex * (size + 2), size + 2);
        Span<double> scratch = stackalloc double[2 * MaxComponents];
        Span<double> middle = At(scratch, 0), other = At(scratch, 1);
        var (below, above) = ((size - 1) / 2, size / 2);
        var root = TPhysics.ToEquilibrium(At(State, first + (below * stride)), field[below], axis, middle);
        if (above != below)
        {
            root = 0.5 * (root + TPhysics.ToEquilibrium(At(State, first + (above * stride)), field[above], axis, other));
            for (var c = 0; c < middle.Length; c++)
            {
                middle[c] = 0.5 * (middle[c] + other[c]);
            }
        }

        for (var i = 0; i < field.Length; i++)
        {
            if (i == below && i == above)
            {
                At(State, first + (i * stride)).CopyTo(At(steady, i));
            }
            else
            {
                TPhysics.ToState(middle, field[i], axis, root, At(steady, i));
            }
        }
    }

    /// <summary>Whether a positive component's deviation varies little beside its steady state, and beside its own size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Follows(int c, int first, int stride)
    {
        double onLower = steady[(size * Components) + c], onUpper = steady[((size + 1) * Components) + c];
        double low = double.MinNative(onLower, onUpper), high = double.MaxNative(onLower, onUpper);
        double least = double.MaxValue, greatest = double.MinValue, largest = 0;
        for (var i = 0; i < size; i++)
        {
            double value = State[((first + (i * stride)) * Components) + c], reference = steady[(i * Components) + c];
            (low, high) = (double.MinNative(low, reference), double.MaxNative(high, reference));
            (least, greatest) = (double.MinNative(least, value - reference), double.MaxNative(greatest, value - reference));
            largest = double.MaxNative(largest, value);
        }

        return greatest - least < LineOperators.MostDeviation * double.MinNative(high - low, largest);
    }

    /// <summary>
    /// Makes the traces Ū + interpolated (U − Ū), and takes away the rate of Ū.
    /// Only the momentum along the line has one: in the other equations the terms of Ū cancel exactly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractSteady(int axis, int lineIndex, int first, int stride)
    {
        Span<double> scratch = stackalloc double[2 * MaxComponents];
        Span<double> flux = At(scratch, 0), interpolated = At(scratch, 1);
        Span<double> onFaces = stackalloc double[2];
        var along = axis + 1;
        for (var side = 0; side < 2; side++)
        {
            Span<double> trace = At(traces, (2 * lineIndex) + side), face = At(steady, size + side);
            Combine(line.ToFace.AsSpan(side * size, size), steady, 0, 1, interpolated);
            for (var c = 0; c < trace.Length; c++)
            {
                trace[c] += face[c] - interpolated[c];
            }

            TPhysics.Flux(face, axis, flux);
            onFaces[side] = flux[along];
        }

        for (var i = 0; i < size; i++)
        {
            TPhysics.Flux(At(steady, i), axis, flux);
            fluxes[(i * Components) + along] -= flux[along];
            var lifted = (line.Lift[i] * onFaces[0]) + (line.Lift[size + i] * onFaces[1]);
            At(Rate, first + (i * stride))[along] += (TPhysics.Weight(At(steady, i)) * slopes[axis][(lineIndex * size) + i]) - lifted;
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
                var left = At(traces, (2 * ((cell * linesPerCell) + l)) + 1);
                Rusanov(left, At(traces, 2 * ((upper * linesPerCell) + l)), axis, leftFlux, rightFlux, flux);
                Lift(1, flux, (cell * nodesPerCell) + lineStarts[axis][l], stride);
                Lift(0, flux, (upper * nodesPerCell) + lineStarts[axis][l], stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Lift(int side, ReadOnlySpan<double> flux, int first, int stride)
    {
        for (var i = 0; i < size; i++)
        {
            AddScaled(At(Rate, first + (i * stride)), line.Lift[(side * size) + i], flux);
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
