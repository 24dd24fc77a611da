namespace SpecializedDG.Handwritten.Scalar;

/// <summary>The paper's scheme for any degree, in 1D and 2D. The state holds the moments of U, from which each stage finds V.</summary>
internal sealed class ModalSolver<TPhysics> : ScalarSolver<TPhysics>
    where TPhysics : struct, IPhysics
{
    // The sweeps end at a change of a few last places, or give up long after they usually do.
    private const double Converged = 4e-15;
    private const int MaxSweeps = 50;

    private readonly ModalBasis basis;
    private readonly bool balanced;

    // By cell and mode. For ordinary DG the variables are the state.
    private readonly double[] variables;
    private readonly double[] field;

    // The last roots, from which the next ones start: by cell and point, and by cell, axis, side and point of a face.
    private readonly double[] roots;
    private readonly double[] faceRoots;

    // For the cell in hand: by point, and by mode.
    private readonly double[] pointStates;
    private readonly double[] pointVariables;
    private readonly double[] defect;

    public ModalSolver(Grid grid, int degree, bool balanced, IFlow flow)
        : base(grid, ModalBasis.ModeCount(grid.Dimension, degree))
    {
        (basis, this.balanced) = (new(grid, degree), balanced);
        (variables, field) = (balanced ? new double[State.Length] : State, new double[grid.CellCount * basis.Modes]);
        (roots, faceRoots) = (new double[grid.CellCount * basis.Points], new double[grid.CellCount * RootsOnFaces]);
        (pointStates, pointVariables) = (new double[basis.Points * Components], new double[basis.Points * Components]);
        defect = new double[basis.Modes * Components];
        for (var cell = 0; cell < grid.CellCount; cell++)
        {
            Project(cell, flow);
        }
    }

    private int RootsOnFaces => 2 * Grid.Dimension * basis.FacePoints;

    public override void Means(int cell, Span<double> state) => At(State, cell * basis.Modes).CopyTo(state);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddRate()
    {
        for (var cell = 0; cell < Grid.CellCount; cell++)
        {
            EvaluateStates(cell);
            for (var sweep = 0; balanced && sweep < MaxSweeps && Correct(cell); sweep++)
            {
                EvaluateStates(cell);
            }

            AddVolume(cell);
        }

        for (var axis = 0; axis < Grid.Dimension; axis++)
        {
            for (var cell = 0; cell < Grid.CellCount; cell++)
            {
                AddFace(axis, cell, UpperNeighbours[axis][cell]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Evaluate(double[] row, ReadOnlySpan<double> moments, Span<double> values)
    {
        for (var c = 0; c < values.Length; c++)
        {
            var sum = 0.0;
            for (var mode = 0; mode < row.Length; mode++)
            {
                sum += row[mode] * moments[(mode * values.Length) + c];
            }

            values[c] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(double[] row, double weight, ReadOnlySpan<double> values, Span<double> moments)
    {
        for (var mode = 0; mode < row.Length; mode++)
        {
            AddScaled(moments.Slice(mode * values.Length, values.Length), weight * row[mode], values);
        }
    }

    private void Project(int cell, IFlow flow)
    {
        for (var point = 0; point < basis.Points; point++)
        {
            var position = Grid.Position(cell, point, basis.Rule);
            Span<double> state = At(pointStates, point), values = At(pointVariables, point);
            flow.State(position, state);
            roots[(cell * basis.Points) + point] = TPhysics.ToEquilibrium(state, flow.Field(position), IPhysics.NoAxis, values);
            Spread(basis.Values[point], basis.Weights[point], balanced ? values : state, Moments(variables, cell));
            Spread(basis.Values[point], basis.Weights[point], [flow.Field(position)], field.AsSpan(cell * basis.Modes));
        }

        faceRoots.AsSpan(cell * RootsOnFaces, RootsOnFaces).Fill(roots[cell * basis.Points]);
        EvaluateStates(cell);
        for (var point = 0; balanced && point < basis.Points; point++)
        {
            Spread(basis.Values[point], basis.Weights[point], At(pointStates, point), Moments(State, cell));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateStates(int cell)
    {
        for (var point = 0; point < basis.Points; point++)
        {
            var state = At(pointStates, point);
            Evaluate(basis.Values[point], Moments(variables, cell), balanced ? At(pointVariables, point) : state);
            if (balanced)
            {
                ref var root = ref roots[(cell * basis.Points) + point];
                root = TPhysics.ToState(At(pointVariables, point), Field(basis.Values[point], cell), IPhysics.NoAxis, root, state);
            }
        }
    }

    /// <summary>V ← V + Π[(∂V/∂U)(Û − ΠU(V))]. Returns false, and leaves V, once the moments match.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Correct(int cell)
    {
        var target = Moments(State, cell);
        target.CopyTo(defect);
        for (var point = 0; point < basis.Points; point++)
        {
            Spread(basis.Values[point], -basis.Weights[point], At(pointStates, point), defect);
        }

        var greatest = 0.0;
        foreach (var value in defect)
        {
            greatest = Math.Max(greatest, Math.Abs(value));
        }

        if (greatest <= Converged * Math.Max(target[0], target[Components - 1]))
        {
            return false;
        }

        Span<double> scratch = stackalloc double[2 * MaxComponents];
        Span<double> change = At(scratch, 0), correction = At(scratch, 1);
        for (var point = 0; point < basis.Points; point++)
        {
            Evaluate(basis.Values[point], defect, change);
            TPhysics.Differential(At(pointStates, point), At(pointVariables, point), Field(basis.Values[point], cell), change, correction);
            Spread(basis.Values[point], basis.Weights[point], correction, Moments(variables, cell));
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddVolume(int cell)
    {
        Span<double> scratch = stackalloc double[2 * MaxComponents];
        Span<double> flux = At(scratch, 0), source = At(scratch, 1), rate = Moments(Rate, cell);
        for (var point = 0; point < basis.Points; point++)
        {
            source.Clear();
            for (var axis = 0; axis < Grid.Dimension; axis++)
            {
                var slopes = basis.Slopes[axis][point];
                TPhysics.Flux(At(pointStates, point), axis, flux);
                Spread(slopes, basis.Weights[point], flux, rate);
                TPhysics.AddSource(At(pointStates, point), axis, Field(slopes, cell), source);
            }

            Spread(basis.Values[point], basis.Weights[point], source, rate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFace(int axis, int lower, int upper)
    {
        Span<double> scratch = stackalloc double[7 * MaxComponents];
        Span<double> left = At(scratch, 0), right = At(scratch, 1), leftFlux = At(scratch, 2), rightFlux = At(scratch, 3);
        Span<double> flux = At(scratch, 4), leftTotal = At(scratch, 5), rightTotal = At(scratch, 6);
        var (rows, lifts) = (basis.FaceValues[axis], basis.FaceLifts[axis]);
        for (var point = 0; point < basis.FacePoints; point++)
        {
            var (leftRow, rightRow) = (rows[basis.FacePoints + point], rows[point]);
            var (leftField, rightField) = (Field(leftRow, lower), Field(rightRow, upper));
            if (balanced)
            {
                var top = Math.Max(leftField, rightField);
                Reconstruct(axis, lower, basis.FacePoints + point, leftField, top, left, leftTotal);
                Reconstruct(axis, upper, point, rightField, top, right, rightTotal);
            }
            else
            {
                Evaluate(leftRow, Moments(State, lower), left);
                Evaluate(rightRow, Moments(State, upper), right);
            }

            Rusanov(left, right, axis, leftFlux, rightFlux, flux);
            for (var c = 0; c < flux.Length; c++)
            {
                leftTotal[c] = balanced ? flux[c] - leftFlux[c] + leftTotal[c] : flux[c];
                rightTotal[c] = balanced ? flux[c] - rightFlux[c] + rightTotal[c] : flux[c];
            }

            if (!balanced)
            {
                // The projected field jumps on a face, and each side takes half of that force.
                TPhysics.AddSource(left, axis, 0.5 * (leftField - rightField), leftTotal);
                TPhysics.AddSource(right, axis, 0.5 * (rightField - leftField), rightTotal);
            }

            Spread(lifts[basis.FacePoints + point], 1, leftTotal, Moments(Rate, lower));
            Spread(lifts[point], 1, rightTotal, Moments(Rate, upper));
        }
    }

    /// <summary>Gives the starred state at a point of a face, and the flux of the trace U(V, ω).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reconstruct(int axis, int cell, int point, double ownField, double starredField, Span<double> state, Span<double> ownFlux)
    {
        Span<double> values = stackalloc double[MaxComponents];
        values = values[..Components];
        Evaluate(basis.FaceValues[axis][point], Moments(variables, cell), values);
        ref var root = ref faceRoots[(cell * RootsOnFaces) + (2 * axis * basis.FacePoints) + point];
        root = TPhysics.ToState(values, ownField, IPhysics.NoAxis, root, state);
        TPhysics.Flux(state, axis, ownFlux);
        if (ownField != starredField)
        {
            TPhysics.ToEquilibrium(state, ownField, axis, values);
            TPhysics.ToState(values, starredField, axis, root, state);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Moments(double[] values, int cell) => values.AsSpan(cell * defect.Length, defect.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Field(double[] row, int cell)
    {
        var value = 0.0;
        Evaluate(row, field.AsSpan(cell * row.Length, row.Length), new(ref value));
        return value;
    }
}
